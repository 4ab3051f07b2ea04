using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// A two-stage cascade, as in keyword spotters: the network rests for as long as a cheap first stage hears nothing, and then goes
/// on from the quiet that it remembers.
/// </summary>
internal sealed class NetworkCascade(CausalNetwork network)
{
    /// <summary>For so many steps, the network itself must have heard no speech.</summary>
    private const int StepsAfterSpeech = 10;

    /// <summary>It stays awake for so many after any sound, to judge it and what follows.</summary>
    private const int StepsAfterSound = CausalNetwork.DelaySteps + 2;

    /// <summary>On waking, it first hears so many of the steps that it skipped, where a soft first sound may be.</summary>
    private const int ReplayedSteps = 8;

    /// <summary>What every senone but silence scores at rest, so that the search soon has no other path to follow.</summary>
    private const float RestingOutput = -40;
    private const float RestingLogOdds = -4;

    private readonly NetworkStream stream = new(network);
    private readonly float[] skipped = new float[ReplayedSteps * network.Stem.Inputs];
    private long skippedSteps;
    private int awakeSteps = StepsAfterSpeech;

    /// <param name="isQuiet">What the first stage makes of this step.</param>
    public void Step(ReadOnlySpan<float> input, bool isQuiet, Span<float> output)
    {
        if (!isQuiet)
            awakeSteps = Math.Max(awakeSteps, StepsAfterSound);
        if (awakeSteps == 0)
        {
            input.CopyTo(SkippedStep(skippedSteps++));
            output.Fill(RestingOutput);
            (output[SenoneTree.Silence], output[^1]) = (0, RestingLogOdds);
            return;
        }

        for (var step = Math.Max(0, skippedSteps - ReplayedSteps); step < skippedSteps; step++)
            stream.Step(SkippedStep(step), output);
        skippedSteps = 0;
        stream.Step(input, output);
        awakeSteps = output[^1] < QuietDetector.MaxLogOdds ? awakeSteps - 1 : StepsAfterSpeech;
    }

    private Span<float> SkippedStep(long step) =>
        skipped.AsSpan((int)(step % ReplayedSteps) * network.Stem.Inputs, network.Stem.Inputs);
}
