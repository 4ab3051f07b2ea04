using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Whether a recording is clean enough to build a voice from.</summary>
internal static class TakeCheck
{
    private const float ClippingSample = 0.98f;

    /// <summary>In decibels: of the loud frames under full scale, and of those over the quiet frames.</summary>
    private const float MinLevel = -42, MinSnr = 25;

    /// <summary>What the speaker must change, or null.</summary>
    public static string? FaultOf(float[] samples)
    {
        float[] levels = [.. samples.Chunk(2 * Timing.FrameShift).Select(frame => Decibels.Level(frame)).Order()];
        var (speech, noise) = (levels[levels.Length * 9 / 10], levels[levels.Length / 20]);
        return Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples)) >= ClippingSample
            ? "that was too loud, and clipped; move back, or turn the microphone down"
            : speech < MinLevel ? $"that was too quiet, at {speech:F0} dB; move closer, or turn the microphone up"
            : speech - noise < MinSnr ? $"your voice was only {speech - noise:F0} dB above the noise, and {MinSnr} are needed"
            : null;
    }
}
