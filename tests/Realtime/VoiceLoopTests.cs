using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Readback.Tests;

/// <summary>The whole loop, with its threads, in a virtual room.</summary>
[Collection(nameof(InRealTime))]
public sealed class VoiceLoopTests : IAsyncDisposable
{
    private const string LongReply =
        "This is a long reply that goes on, and on, for as long as anyone could want, and then a good while longer still.";

    private static readonly Grammar Commands = Grammar.Parse(
        "public <gear> = gear (up | down) {position}; public <lights> = landing lights on [and flashing];");

    private readonly LogBook log = new();
    private readonly ConcurrentQueue<string> heard = [];
    private VirtualRoom room = new(Noise(16000, amplitude: 1e-3f), speed: 4);
    private VoiceLoop loop;

    public ValueTask DisposeAsync() => loop?.DisposeAsync() ?? default;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task It_does_not_obey_its_own_voice_but_hears_a_person(bool withDeadLoopback)
    {
        room = new VirtualRoom(Noise(16000, amplitude: 1e-4f), speed: 4) { EchoGain = 0.8f };
        Start(options => options with { EchoReference = withDeadLoopback ? new DeadInput() : null });
        foreach (var reply in (string[])["gear down", "landing lights on", "gear down"])
        {
            Assert.True(await loop.SayAsync(reply));
            await room.SpeakAsync(Silence(1.2));
        }

        await SayToItAsync("gear up");
        Assert.Equal(["gear up"], heard);
    }

    [Fact]
    public async Task A_person_stops_a_routine_reply_and_is_understood()
    {
        room = new VirtualRoom(Noise(16000, amplitude: 1e-4f), speed: 2) { EchoGain = 0.5f };
        Start();
        var reply = loop.SayAsync(LongReply);
        await Eventually.HoldsAsync(() => loop.IsSpeaking);
        await room.SpeakAsync(Silence(1));
        await SayToItAsync("gear down");
        Assert.False(await reply);
        Assert.Equal(["gear down"], heard);
    }

    [Fact]
    public async Task An_urgent_reply_goes_first_and_the_one_it_cut_off_is_said_again()
    {
        Start();
        var finished = new ConcurrentQueue<string>();
        async Task SayAsync(string name, string text, bool urgent) =>
            finished.Enqueue($"{name} {await loop.SayAsync(text, new SpeechOptions(), urgent)}");
        Task[] routine = [SayAsync("first", LongReply, urgent: false), SayAsync("second", "and another", urgent: false)];
        await Eventually.HoldsAsync(() => loop.IsSpeaking);
        await Task.WhenAll([SayAsync("urgent", "pull up", urgent: true), .. routine]);
        Assert.Equal(["urgent True", "first True", "second True"], finished);
    }

    [Fact]
    public async Task A_cancelled_or_faulty_reply_does_not_hold_up_the_next()
    {
        Start();
        using var cancellation = new CancellationTokenSource();
        var cancelled = loop.SayAsync(LongReply, new SpeechOptions(), urgent: false, cancellation.Token);
        await Eventually.HoldsAsync(() => loop.IsSpeaking);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await Assert.ThrowsAsync<ReadbackException>(
            () => loop.SayAsync("<speak>", new SpeechOptions { IsSsml = true }, urgent: false));
        Assert.True(await loop.SayAsync("next"));
    }

    [Fact]
    public async Task Muted_it_hears_nothing_and_a_new_grammar_applies_at_once()
    {
        Start();
        loop.IsMuted = true;
        await room.SpeakAsync(Spoken("gear up"));
        loop.IsMuted = false;
        loop.Grammar = Grammar.Parse("public <flaps> = flaps full;");
        await SayToItAsync("flaps full");
        Assert.Equal(["flaps full"], heard);
    }

    [Fact]
    public async Task With_push_to_talk_only_what_is_said_on_the_button_counts()
    {
        Start(options => options with { PushToTalk = true });
        await room.SpeakAsync(Spoken("gear up"));
        loop.IsTalkPressed = true;
        await room.SpeakAsync([.. Silence(0.1), .. SyntheticPilot.Say("landing lights on")]);
        loop.IsTalkPressed = false;
        await room.SpeakAsync([.. Silence(0.3), .. SyntheticPilot.Say("and flashing"), .. Silence(1)]);
        await Eventually.HoldsAsync(() => !heard.IsEmpty);
        Assert.Equal(["landing lights on"], heard);
    }

    [Fact]
    public async Task Commands_wait_for_a_slow_handler_and_outlive_one_that_throws()
    {
        using var scratch = new Scratch();
        loop = VoiceLoop.Start(
            Commands, new VoiceLoopOptions
            {
                Input = new RecordedInput(scratch.Wav("a.wav", Spoken("gear up", "gear down", "landing lights on"))),
                Output = room,
            });
        await Assert.ThrowsAsync<InvalidOperationException>(async () =>
        {
            await foreach (var command in loop.Commands)
                throw new InvalidOperationException(command.Text);
        });
        Assert.Equal(["gear down", "landing lights on"], await loop.Commands.Select(command => command.Text).ToListAsync());
    }

    [Fact]
    public async Task A_filter_that_throws_is_reported_once_and_listening_goes_on()
    {
        Start(options => options with { InputFilter = _ => throw new InvalidOperationException() });
        await SayToItAsync("gear up");
        Assert.Equal(["the input filter threw an exception"], log.Lines);
    }

    [Fact]
    public async Task A_starved_recogniser_catches_up_and_past_ten_seconds_reports_what_it_dropped()
    {
        using var running = new ManualResetEventSlim();
        room = new VirtualRoom([], speed: 20);
        Start(options => options with { InputFilter = _ => running.Wait() });
        await room.SpeakAsync([.. Spoken("gear up"), .. Silence(10), .. Spoken("landing lights on")]);
        running.Set();
        await Eventually.HoldsAsync(() => log.Has("of audio was dropped"));
        await room.SpeakAsync(Spoken("gear down"));
        await Eventually.HoldsAsync(() => heard.Count == 2);
        Assert.Equal(["gear up", "gear down"], heard);
    }

    [Fact]
    public async Task A_microphone_that_stalls_is_reported_and_opened_again()
    {
        Start(options => options with { Input = new StallsAtFirst(room), Output = new SilentOutput(speed: 1) });
        await Eventually.HoldsAsync(() => log.Has("open again"));
        await SayToItAsync("gear down");
        Assert.Equal(["the microphone has stopped; trying to open it again", "the microphone is open again"], log.Lines);
    }

    [Fact]
    public async Task A_logger_a_meter_listener_and_a_tap_that_throw_do_not_end_the_loop()
    {
        using var meter = new MeterListener
        {
            InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument),
        };
        meter.SetMeasurementEventCallback<long>((instrument, _, _, _) => Assert.NotEqual("Readback", instrument.Meter.Name));
        meter.Start();
        var isDiskFull = true;
        Start(options => options with
        {
            Input = new StallsAtFirst(room),
            Logger = new ThrowingLogger(),
            ReplyTap = _ =>
            {
                if (isDiskFull)
                    throw new IOException();
            },
        });
        await SayToItAsync("gear down");
        await Assert.ThrowsAsync<IOException>(() => loop.SayAsync("first"));
        isDiskFull = false;
        Assert.True(await loop.SayAsync("second", new SpeechOptions(), urgent: true));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(2.5)]
    public async Task No_command_is_made_of_the_speech_around_an_outage(double seconds)
    {
        room = new VirtualRoom(Noise(16000, amplitude: 1e-3f));
        var microphone = new Unreliable(room);
        Start(options => options with { Input = microphone });
        var gear = SyntheticPilot.Say("gear");
        await room.SpeakAsync([.. Silence(0.5), .. gear[..SpeedTrials.Audible(gear).End]]);
        await microphone.DropAsync(TimeSpan.FromSeconds(seconds));
        var down = SyntheticPilot.Say("down");
        await room.SpeakAsync([.. down[SpeedTrials.Audible(down).Start..], .. Silence(0.5)]);
        await SayToItAsync("gear up");
        Assert.Equal(["gear up"], heard);
        Assert.True(log.Has("the microphone gave nothing for"));
    }

    [Fact]
    public async Task A_virtual_room_that_is_held_up_in_mid_command_loses_nothing()
    {
        var (stalls, isSpeaking) = (new Queue<int>([400, 100]), false);
        room = new VirtualRoom(Noise(16000, amplitude: 1e-3f), speed: 4)
        {
            Observer = (_, sound, _) =>
            {
                isSpeaking |= Decibels.Level(sound) > -30;
                Thread.Sleep(isSpeaking && stalls.TryDequeue(out var milliseconds) ? milliseconds : 0);
            },
        };
        Start();
        await SayToItAsync("gear down");
        Assert.Empty(stalls);
        Assert.False(log.Has("gave nothing"));
    }

    [Fact]
    public async Task A_microphone_that_gives_only_zeros_is_reported_once()
    {
        room = new VirtualRoom([], speed: 8);
        Start();
        await room.SpeakAsync(Silence(4));
        await SayToItAsync("gear up");
        await room.SpeakAsync([.. Tone(300, Timing.Samples(15)), .. Silence(4)]);
        await SayToItAsync("gear down");
        Assert.Single(log.Lines, line => line.Contains("all zeros", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_file_is_heard_each_time_it_is_used_and_a_provider_refuses_a_second_use()
    {
        using var scratch = new Scratch();
        var file = new RecordedInput(scratch.Wav("a.wav", Spoken("gear up")));
        var provider = new RecordedInput(new Synthesizer().Open("gear up"));
        foreach (var input in (RecordedInput[])[file, file, provider])
        {
            await using var once = VoiceLoop.Start(Commands, new VoiceLoopOptions { Input = input, Output = room });
            Assert.Equal("gear up", (await once.Commands.SingleAsync()).Text);
        }

        Assert.Contains("already played", Assert.Throws<ReadbackException>(
            () => VoiceLoop.Start(Commands, new VoiceLoopOptions { Input = provider, Output = room })).Message);
    }

    [Fact]
    public async Task Replies_past_the_limit_are_refused_at_once_but_a_warning_still_gets_through()
    {
        Start();
        _ = loop.SayAsync(string.Concat(Enumerable.Repeat(LongReply, 20)));
        await Eventually.HoldsAsync(() => loop.IsSpeaking);
        var replies = Enumerable.Range(0, 1000).Select(_ => loop.SayAsync("again")).ToList();
        Assert.Equal(ReplyQueue.Capacity, replies.Count(reply => !reply.IsCompleted));
        Assert.False(await replies[^1]);
        Assert.Single(log.Lines, line => line.Contains("limit of 100", StringComparison.Ordinal));
        Assert.True(await loop.SayAsync("pull up", new SpeechOptions(), urgent: true));
    }

    [Fact]
    public async Task Disposal_ends_the_commands_and_gives_up_the_replies()
    {
        loop = VoiceLoop.Start(Commands, new VoiceLoopOptions { Input = room, Output = room });
        Task<bool>[] replies = [loop.SayAsync(LongReply), loop.SayAsync(LongReply)];
        await loop.DisposeAsync();
        Assert.DoesNotContain(true, await Task.WhenAll([.. replies, loop.SayAsync("late")]).WaitAsync(Eventually.Limit));
        Assert.Empty(await loop.Commands.ToListAsync());
    }

    [Theory]
    [InlineData(-70, 0)]
    [InlineData(-42.5f, 0.5f)]
    [InlineData(-20, 1)]
    public void The_automatic_style_moves_toward_lombard_as_the_room_gets_louder(float level, float intensity) => Assert.Equal(
        new SpeechOptions { Style = SpeakingStyle.Lombard, Intensity = intensity },
        VoiceLoop.ForRoom(new SpeechOptions { Style = SpeakingStyle.Auto }, level));

    [Fact]
    public async Task The_noise_level_is_that_of_the_room()
    {
        room = new VirtualRoom(Noise(16000, amplitude: 0.01f), speed: 8);
        Start();
        await SayToItAsync("gear up");
        Assert.Equal(-40, loop.NoiseLevel, 1.5f);
    }

    private void Start(Func<VoiceLoopOptions, VoiceLoopOptions> change = null)
    {
        var options = new VoiceLoopOptions { Input = room, Output = room, Logger = log };
        loop = VoiceLoop.Start(Commands, change?.Invoke(options) ?? options);
        _ = Task.Run(async () =>
        {
            await foreach (var command in loop.Commands)
                heard.Enqueue(command.Text);
        });
    }

    private async Task SayToItAsync(string text)
    {
        await room.SpeakAsync(Spoken(text));
        await Eventually.HoldsAsync(() => heard.Contains(text));
    }

    private sealed class ThrowingLogger : ILogger
    {
        public IDisposable BeginScope<TState>(TState state) => throw new InvalidOperationException();

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            throw new InvalidOperationException();
    }

    /// <summary>Loses its audio when told to.</summary>
    private sealed class Unreliable(IAudioInput inner) : IAudioInput
    {
        private volatile bool isDropping;

        public int SampleRate => inner.SampleRate;

        public async Task DropAsync(TimeSpan duration)
        {
            isDropping = true;
            await Task.Delay(duration);
            isDropping = false;
        }

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) =>
            inner.Open(samples => receive(isDropping ? [] : samples));
    }

    private sealed class StallsAtFirst(IAudioInput inner) : IAudioInput
    {
        private int openings;

        public int SampleRate => inner.SampleRate;

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) => ++openings switch
        {
            1 => new DisposeAction(() => { }),
            2 => throw new IOException("not back yet"),
            _ => inner.Open(receive),
        };
    }

    /// <summary>It opens, and then gives nothing.</summary>
    private sealed class DeadInput : IAudioInput
    {
        public int SampleRate => Timing.SampleRate;

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) => new DisposeAction(() => { });
    }
}
