namespace Readback.Tests;

public class EchoTests
{
    private static readonly Grammar Commands = Grammar.Parse(
        "public <gear> = gear (up | down); public <heading> = turn left heading <digit> <digit> <digit>;");

    /// <summary>A direct path, and a tail that falls by 60 dB in 0.3 s.</summary>
    private static readonly float[] Room =
    [
        1, .. Noise(4800, amplitude: 0.04f).Select((tap, i) => tap * Decibels.ToAmplitude(-60f * i / 4800)),
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void Replies_through_a_room_are_neither_obeyed_nor_taken_for_a_person(int driftPpm)
    {
        var replies = Spoken("gear down", "turn left heading two seven zero", "gear up", "gear down");
        Assert.Equal(
            4,
            new Evaluator(Commands, new()).Listen(Robustness.Reverberate([.. replies], Room)).Count(result => result.IsAccepted));
        var (commands, bargeInAt) = new EchoRig(Commands, Room, driftPpm).Run(replies, [], hiss: 1e-4f);
        Assert.Empty(commands);
        Assert.Null(bargeInAt);
    }

    [Fact]
    public void A_command_is_understood_through_a_reply_as_loud_as_itself()
    {
        var reply = new Synthesizer().Speak(
            "The weather at the field is clear with a light wind from the west and good visibility all around");
        var (commands, bargeInAt) = new EchoRig(Commands, Room).Run(
            reply, [.. Silence(2), .. SyntheticPilot.Say("turn left heading one four zero")], hiss: 1e-4f);
        Assert.Equal("turn left heading one four zero", Assert.Single(commands).Text);
        Assert.InRange(bargeInAt.Value, Timing.Samples(2), Timing.Samples(2.35));
    }

    [Fact]
    public void The_delay_is_found_to_the_sample_and_none_is_found_in_other_sound()
    {
        var (played, playback) = (Noise(20000), new RenderBuffer());
        playback.Add(played);
        var echo = played.AsSpan(20000 - 1234 - DelayEstimator.CaptureLength, DelayEstimator.CaptureLength);
        Assert.Equal((1234, true), new DelayEstimator().Find(echo, playback, 20000));
        Assert.False(new DelayEstimator().Find(Noise(DelayEstimator.CaptureLength, seed: 1), playback, 20000).IsClear);
    }

    [Fact]
    public void Hearing_allocates_nothing_while_it_cancels_an_echo()
    {
        var (speech, playback, frame) = (Spoken("this is a reply of some length"), new RenderBuffer(), new float[160]);
        var processor = new FrameProcessor(new Recognizer(Commands), playback, _ => { });
        var frames = new List<long>(2000);
        for (var at = 0; at < 2 * speech.Length; at += 160)
        {
            speech.CopyPadded(at % speech.Length, frame);
            var before = GC.GetAllocatedBytesForCurrentThread();
            playback.Add(frame);
            playback.CopyBefore(playback.Count - 500, frame);
            processor.Process(frame, InputState.Open, playback.Count);
            frames.Add(GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, frames.Skip(frames.Count / 2).Sum());
    }
}
