using NAudio.Wave;
using NAudio.Wave.SampleProviders;

namespace Readback.Tests;

/// <summary>Sounds of the application's own, loops with one half, and the devices for tests.</summary>
[Collection(nameof(InRealTime))]
public sealed class PlaybackTests
{
    private static readonly Grammar Commands = Grammar.Parse("public <gear> = landing gear (up | down);");

    [Fact]
    public async Task A_loop_that_only_speaks_opens_no_microphone_and_plays_what_the_synthesiser_makes()
    {
        var speaker = new MemoryOutput(speed: 20);
        var loop = VoiceLoop.StartSpeaking(new VoiceLoopOptions { Input = new Broken(), Output = speaker });
        Assert.True(await loop.SayAsync("landing gear down"));
        Assert.Throws<InvalidOperationException>(() => loop.Grammar);
        await loop.DisposeAsync();
        Assert.Empty(await loop.Commands.ToListAsync());
        Assert.Equal("landing gear down", Assert.Single(Hear(speaker.ToArray())).Text);
    }

    [Fact]
    public async Task A_loop_that_only_listens_opens_no_speaker_and_a_silent_input_is_no_fault()
    {
        var (log, frames) = (new LogBook(), 0);
        await using var loop = VoiceLoop.StartListening(
            Commands,
            new VoiceLoopOptions { Input = new SilentInput(), Output = new Broken(), Logger = log, InputFilter = _ => frames++ });
        await Assert.ThrowsAsync<InvalidOperationException>(() => loop.SayAsync("hello"));
        await Eventually.HoldsAsync(() => Volatile.Read(ref frames) > 310);
        Assert.False(log.Has("zeros"));
    }

    [Theory]
    [InlineData(8000, 1)]
    [InlineData(22050, 2)]
    [InlineData(48000, 6)]
    public async Task A_sound_of_any_format_keeps_its_pitch_level_and_length(int rate, int channels)
    {
        var speaker = new MemoryOutput();
        await using var loop = VoiceLoop.StartSpeaking(new VoiceLoopOptions { Output = speaker });
        Assert.True(await loop.PlayAsync(Beep(rate, channels).Take(TimeSpan.FromSeconds(0.25))));
        var played = speaker.ToArray();
        Assert.Equal(0.25 * 0.5 * 0.5 / 2, played.Sum(sample => sample * sample) / 16000, 0.001);
        Assert.True(PowerAt(played, 1000) > 100 * PowerAt(played, 1100));
    }

    [Fact]
    public async Task A_sound_that_is_cut_off_or_fails_does_not_hold_up_the_replies()
    {
        await using var loop = VoiceLoop.StartSpeaking(new VoiceLoopOptions { Output = new SilentOutput(speed: 10) });
        var endless = loop.PlayAsync(Beep(44100, 2));
        await Eventually.HoldsAsync(() => loop.IsSpeaking);
        Assert.True(await loop.SayAsync("pull up", new SpeechOptions(), urgent: true));
        Assert.False(await endless);
        await Assert.ThrowsAsync<IOException>(() => loop.PlayAsync(new Broken()));
        Assert.Contains("4000 Hz", (await Assert.ThrowsAsync<ReadbackException>(() => loop.PlayAsync(Beep(4000, 1)))).Message);
        Assert.True(await loop.SayAsync("next"));
    }

    [Fact]
    public async Task Another_engines_voice_is_cancelled_as_echo_and_a_file_can_interrupt_it()
    {
        Needs.Program("flite");
        using var scratch = new Scratch();
        var room = new VirtualRoom(speed: 2) { EchoGain = 0.7f };
        await using var loop = VoiceLoop.Start(Commands, new VoiceLoopOptions { Input = room, Output = room });
        float[] order = [.. PeerVoices.Flite("landing gear up", "rms"), .. Silence(0.7)];
        Assert.True(Assert.Single(Hear(order)).IsAccepted);
        Assert.True(await loop.PlayAsync(Repeated(order, 2)));

        var reply = loop.PlayAsync(Repeated(order, 30));
        await room.SpeakAsync(scratch.Wav("a.wav", Spoken("landing gear down")));
        Assert.False(await reply);
        Assert.Equal("landing gear down", (await loop.Commands.FirstAsync()).Text);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5f)]
    public async Task A_command_is_heard_just_after_the_first_chime(float echo)
    {
        var room = new VirtualRoom(speed: 2) { EchoGain = echo };
        await using var loop = VoiceLoop.Start(Commands, new VoiceLoopOptions { Input = room, Output = room });
        await room.SpeakAsync(Silence(0.5));
        Assert.True(await loop.PlayAsync(Beep(44100, 1).Take(TimeSpan.FromSeconds(0.15))));
        await room.SpeakAsync([.. Silence(0.1), .. SyntheticPilot.Say("landing gear down"), .. Spoken("landing gear up")]);
        Assert.Equal("landing gear down", (await loop.Commands.FirstAsync()).Text);
    }

    [Theory]
    [InlineData("Gear down ☃")]
    [InlineData("Something else ☃")]
    public async Task A_predicted_reply_is_made_once_and_only_what_is_said_is_played(string said)
    {
        // The voice warns of the snowman each time that it reads a text.
        var (room, log, played) = (new VirtualRoom(speed: 2), new LogBook(), new List<float>());
        var options = new VoiceLoopOptions
        {
            Input = room,
            Output = room,
            Synthesizer = new Synthesizer(logger: log),
            PredictReply = likely => $"Gear {likely.Text.Split(' ')[^1]} ☃",
            ReplyTap = samples => played.AddRange(samples),
        };
        await using var loop = VoiceLoop.Start(Commands, options);
        await room.SpeakAsync(Spoken("landing gear down"));
        await Eventually.HoldsAsync(() => log.Lines.Count == 1);
        Assert.Empty(played);

        Assert.True(await loop.SayAsync(said));
        Assert.Equal(said == "Gear down ☃" ? 1 : 2, log.Lines.Count);
        AssertClose(new Synthesizer().Speak(said), played, 1e-6f);
    }

    private static SignalGenerator Beep(int rate, int channels) => new(rate, channels) { Frequency = 1000, Gain = 0.5 };

    private static ISampleProvider Repeated(float[] samples, int times) =>
        new AudioClip(Enumerable.Repeat(samples, times).SelectMany(copy => copy).ToArray(), 0).ToSampleProvider();

    private static IEnumerable<VoiceCommand> Hear(float[] samples) => new Recognizer(Commands).Recognize(Repeated(samples, 1));

    private sealed class Broken : IAudioInput, IAudioOutput, ISampleProvider
    {
        public int SampleRate => 16000;

        public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(16000, 1);

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) => throw new IOException();

        public IDisposable Open(Action<Span<float>> fill) => throw new IOException();

        public int Read(Span<float> buffer) => throw new IOException();
    }
}
