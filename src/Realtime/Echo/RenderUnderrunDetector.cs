using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Notices that the loudspeaker ran dry, which makes the echo's delay jump. The render position then falls behind the capture's
/// by more than the sizes of their blocks have ever made it.
/// </summary>
internal sealed class RenderUnderrunDetector
{
    /// <summary>More than the one block by which two devices' callbacks slip past each other.</summary>
    private const float MinFallSamples = 1.5f * Timing.FrameShift;

    /// <summary>Faster than any two clocks drift.</summary>
    private const double RiseSamplesPerFrame = 0.25;
    private const double FallDecay = 0.9;

    private double? minLead;
    private double fall;

    /// <summary>Takes, at each frame, the render position less the capture position.</summary>
    public bool Observe(long lead)
    {
        var expected = (minLead ?? lead) + RiseSamplesPerFrame;
        minLead = Math.Min(expected, lead);
        fall = FallDecay * fall + (expected - minLead.Value) + 1e-9;
        return fall > MinFallSamples;
    }
}
