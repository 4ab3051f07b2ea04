namespace Readback.Benchmarks;

/// <summary>
/// One exchange with the loudspeaker wired into the microphone, stepped frame by frame so that it is repeatable.
/// </summary>
/// <param name="room">The echo's impulse response.</param>
/// <param name="driftPpm">How much faster the loudspeaker's clock runs than the microphone's.</param>
internal sealed class EchoRig(Grammar grammar, float[] room, int driftPpm = 0)
{
    private const int Frame = Timing.FrameShift;
    private const int DelaySamples = 1000;

    /// <summary>
    /// Plays and hears two signals that start together. Returns the accepted commands, and when a person was first heard.
    /// </summary>
    /// <param name="hiss">The amplitude of the room's own noise.</param>
    public (List<VoiceCommand> Commands, int? BargeInAt) Run(float[] played, float[] person, float hiss)
    {
        var length = Math.Max(played.Length, person.Length) + Timing.SampleRate;
        var drifted = driftPpm == 0 ? played : Resampler.Convert(played, 100_000 + driftPpm / 10, 100_000);
        var echo = new float[length];
        drifted.CopyPadded(-DelaySamples, echo);
        Robustness.Reverberate(echo, room);

        var (playback, commands, random) = (new RenderBuffer(), new List<VoiceCommand>(), new Random(0));
        var processor = new FrameProcessor(new Recognizer(grammar), playback, commands.Add);
        var (frame, bargeInAt) = (new float[Frame], default(int?));
        for (var at = 0; at + Frame <= length; at += Frame)
        {
            played.CopyPadded(at, frame);
            playback.Add(frame);
            person.CopyPadded(at, frame);
            for (var i = 0; i < Frame; i++)
                frame[i] += echo[at + i] + hiss * random.Gaussian();
            processor.Process(frame, InputState.Open, playback.Count);
            bargeInAt ??= processor.IsBargeIn ? at + Frame : null;
        }

        processor.Finish([]);
        return (commands.FindAll(command => command.IsAccepted), bargeInAt);
    }
}
