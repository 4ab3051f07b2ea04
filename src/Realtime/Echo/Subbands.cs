using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>The power of the last 20 ms of a signal in bands of 250 Hz, and the noise floor of each.</summary>
internal sealed class Subbands
{
    public const int Count = AdaptiveFilter.Bins / BinsPerBand;

    private const int BinsPerBand = 8;

    private readonly RealFft fft = new(AdaptiveFilter.WindowLength);
    private readonly float[] window = Taper.Hann(2 * Timing.FrameShift);
    private readonly float[] windowed = new float[2 * Timing.FrameShift];
    private readonly float[] spectrum = new float[AdaptiveFilter.Bins + 1];
    private readonly float scale;

    public Subbands() => scale = 2 / (AdaptiveFilter.WindowLength * TensorPrimitives.SumOfSquares<float>(window));

    public float[] Powers { get; } = new float[Count];

    public NoiseFloorEstimator[] Noise { get; } = [.. Enumerable.Range(0, Count).Select(_ => new NoiseFloorEstimator())];

    public static float Sum(ReadOnlySpan<float> spectrum, int band) =>
        TensorPrimitives.Sum(spectrum.Slice(band * BinsPerBand, BinsPerBand));

    public void Analyze(ReadOnlySpan<float> history)
    {
        TensorPrimitives.Multiply(history[^window.Length..], window, windowed);
        fft.Forward(windowed);
        fft.Power(spectrum);
        for (var band = 0; band < Count; band++)
        {
            Powers[band] = scale * Sum(spectrum, band);
            Noise[band].Add(Powers[band]);
        }
    }
}
