using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Finds whether, and how late, the playback is in what was heard, by cross-correlation with the phase transform.
/// </summary>
internal sealed class DelayEstimator
{
    public const int CaptureLength = FftSize / 2;

    /// <summary>Half a second, from the loudspeaker's callback to the microphone's.</summary>
    public const int MaxDelay = FftSize / 2;

    private const int FftSize = 16384;

    /// <summary>How many times the correlation's root mean square a peak must be. Chance reaches about 4.</summary>
    private const float ClearPeak = 5.5f;

    /// <summary>
    /// Bins weaker than this share of the mean are not whitened fully. They hold only the leakage of the window's edges.
    /// </summary>
    private const float EmptyShare = 1e-3f;
    private const float FaintPeak = 4.5f;
    private const int LatestReflection = Timing.SampleRate / 20;

    private readonly RealFft heardSpectrum = new(FftSize);
    private readonly RealFft playedSpectrum = new(FftSize);
    private readonly float[] buffer = new float[FftSize];
    private readonly float[] weights = new float[FftSize / 2 + 1];
    private readonly float[] edge = Taper.Hann(2 * Timing.FrameShift);

    /// <summary>
    /// Returns by how many samples the end of what was heard lags a point in the playback. In a room that rings, no path stands
    /// out, and nor does one if there is no echo; the delay is then only a guess.
    /// </summary>
    public (int Delay, bool IsClear) Find(ReadOnlySpan<float> heard, RenderBuffer playback, long playedEnd)
    {
        playback.CopyBefore(playedEnd, buffer);
        playedSpectrum.Forward(Softened(buffer));
        heard.CopyTo(buffer);
        heardSpectrum.Forward(Softened(buffer.AsSpan(0, CaptureLength)));

        TensorPrimitives.Negate<float>(heardSpectrum.Imaginary, heardSpectrum.Imaginary);
        playedSpectrum.MultiplyBy(heardSpectrum);
        playedSpectrum.Power(weights);
        TensorPrimitives.Sqrt<float>(weights, weights);
        TensorPrimitives.Add<float>(
            weights, EmptyShare * TensorPrimitives.Sum<float>(weights) / weights.Length + 1e-30f, weights);
        TensorPrimitives.Divide<float>(playedSpectrum.Real, weights, playedSpectrum.Real);
        TensorPrimitives.Divide<float>(playedSpectrum.Imaginary, weights, playedSpectrum.Imaginary);

        var correlation = buffer.AsSpan(0, MaxDelay + 1);
        playedSpectrum.Inverse(correlation);
        var peak = TensorPrimitives.IndexOfMaxMagnitude<float>(correlation);

        // Chance is measured near the peak, because it is far higher at lags where two bursts of speech overlap.
        var chance = MathF.Sqrt(
            Decibels.MeanPower(
                correlation[Math.Max(0, peak - LatestReflection)..Math.Min(MaxDelay, peak + LatestReflection)]));
        var first = Math.Min(MaxDelay, peak + LatestReflection);
        if (!(Math.Abs(correlation[peak]) > ClearPeak * chance))
            return (MaxDelay - first, IsClear: false);

        // The strongest path may be a reflection, with the direct sound a little before it.
        while (Math.Abs(correlation[first]) < Math.Max(Math.Abs(correlation[peak]) / 3, FaintPeak * chance))
            first--;
        return (MaxDelay - first, IsClear: true);
    }

    /// <summary>Two signals that are both cut off sharply would match at their cuts.</summary>
    private Span<float> Softened(Span<float> samples)
    {
        var half = edge.Length / 2;
        TensorPrimitives.Multiply<float>(samples[..half], edge.AsSpan(0, half), samples[..half]);
        TensorPrimitives.Multiply<float>(samples[^half..], edge.AsSpan(half), samples[^half..]);
        return samples;
    }
}
