namespace Readback.Tests;

/// <summary>A sudden sound, or a wild sample, must not leave the recogniser deaf. The speech is synthetic.</summary>
public class GlitchTests
{
    private static readonly Grammar Gear = Grammar.Parse("public <gear> = landing gear (up | down);");

    [Theory]
    [InlineData(32767, 1)]
    [InlineData(float.PositiveInfinity, 1)]
    [InlineData(1, 4000)]
    public void A_soft_command_is_heard_two_seconds_later(float amplitude, int length)
    {
        var soft = Array.ConvertAll(Spoken("landing gear down"), sample => 0.01f * sample);
        float[] audio = [.. Silence(1), .. Noise(length, amplitude: amplitude), .. Silence(1.5), .. soft];
        audio = [.. audio.Zip(Noise(audio.Length, amplitude: 2e-5f), (sound, hiss) => sound + hiss)];
        Assert.Equal("landing gear down", Assert.Single(Evaluator.Accepted(new Evaluator(Gear, new()).Listen(audio))).Text);
    }

    [Theory]
    [InlineData(32767)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.NaN)]
    public async Task A_wild_sample_at_the_microphone_or_the_speaker_during_a_reply_loses_no_later_command(float sample)
    {
        var room = new VirtualRoom(speed: 4);
        await using var loop = VoiceLoop.Start(Gear, new VoiceLoopOptions { Input = room, Output = room });
        float[] reply = [.. new Synthesizer().Speak("this is a rather long reply"), .. Silence(0.2)];
        reply[reply.Length / 2] = sample;
        await Task.WhenAll(
            loop.PlayAsync(new AudioClip(reply, 0).ToSampleProvider()), room.SpeakAsync([.. Silence(0.4), sample]));
        await room.SpeakAsync(Spoken("landing gear up"));
        Assert.Equal("landing gear up", (await loop.Commands.FirstAsync().AsTask().WaitAsync(Eventually.Limit)).Text);
    }
}
