using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>
/// Follows the recent loudness, average spectrum and noise floor, and gives log spectra relative to that loudness.
/// Nothing after it depends on the microphone's gain. Causal, and with no memory of what is long past.
/// </summary>
internal sealed class LevelTracker
{
    private const int Bands = MelFilterBank.Bands;
    private const int AverageFrames = 100;
    private const float Smoothing = 0.25f;

    /// <summary>
    /// The noise floor is the minimum of the smoothed energy over the last 1.2 to 1.5 s, tracked in five blocks.
    /// </summary>
    private const int MinimumBlocks = 5;
    private const int FramesPerBlock = 30;

    /// <summary>Energies are floored at 60 dB below the recent loudness.</summary>
    private const float MinRatio = 1e-6f;

    /// <summary>Below the rounding noise of 16-bit audio, so that only digital silence meets it.</summary>
    private const float MinLoudness = 1e-9f;

    /// <summary>
    /// The loudness falls by only 4 dB a second, so after a slammed door it would stay far above any speech. It is kept within
    /// this factor of the loudest frame in those five blocks.
    /// </summary>
    private const float MaxOverPeak = 1e4f;

    private readonly float[] peaks = new float[MinimumBlocks];
    private readonly float[] average = new float[Bands];
    private readonly float[] smoothed = new float[Bands];
    private readonly float[] minima = new float[MinimumBlocks * Bands];
    private long frames;
    private float loudness = MinLoudness;

    public LevelTracker() => Array.Fill(minima, float.MaxValue);

    public void Push(ReadOnlySpan<float> energies)
    {
        TensorPrimitives.Lerp(average, energies, 1f / Math.Min(frames + 1, AverageFrames), average);
        TensorPrimitives.Lerp(smoothed, energies, Math.Max(Smoothing, 1f / (frames + 1)), smoothed);

        var block = (int)(frames / FramesPerBlock % MinimumBlocks);
        var minimum = minima.AsSpan(block * Bands, Bands);
        if (frames++ % FramesPerBlock == 0)
        {
            smoothed.CopyTo(minimum);
            peaks[block] = 0;
        }

        TensorPrimitives.Min<float>(minimum, smoothed, minimum);
        peaks[block] = Math.Max(peaks[block], TensorPrimitives.Sum(energies));
        var (total, most) = (TensorPrimitives.Sum<float>(average), MaxOverPeak * TensorPrimitives.Max<float>(peaks));
        if (total > most)
            TensorPrimitives.Multiply<float>(average, most / total, average);
        loudness = Math.Max(Math.Min(total, most) / Bands, MinLoudness);
    }

    /// <summary>The natural logarithm of each energy over the present loudness.</summary>
    public void LogRatios(ReadOnlySpan<float> energies, Span<float> logRatios)
    {
        TensorPrimitives.Multiply(energies, 1 / loudness, logRatios);
        TensorPrimitives.Add<float>(logRatios, MinRatio, logRatios);
        TensorPrimitives.Log<float>(logRatios, logRatios);
    }

    public void AverageLogRatios(Span<float> logRatios) => LogRatios(average, logRatios);

    public void NoiseFloorLogRatios(Span<float> logRatios)
    {
        minima.AsSpan(0, Bands).CopyTo(logRatios);
        for (var block = 1; block < MinimumBlocks; block++)
            TensorPrimitives.Min<float>(logRatios, minima.AsSpan(block * Bands, Bands), logRatios);
        LogRatios(logRatios, logRatios);
    }
}
