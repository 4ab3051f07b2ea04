using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>
/// Appends Δ (a regression over ±2 frames) and ΔΔ (the same twice) to each frame, <see cref="Delay"/> frames late.
/// Both are scaled to about the spread of the frames themselves.
/// </summary>
internal sealed class DeltaFilter
{
    public const int Delay = 4;
    public const int Dimensions = 3 * Width;
    private const int Width = Cepstrum.Coefficients;
    private const int Taps = 2 * Delay + 1;

    private static readonly float[][] ValueTaps =
    [
        [0, 0, 0, 0, 1, 0, 0, 0, 0],
        [0, 0, -0.5f, -0.25f, 0, 0.25f, 0.5f, 0, 0],
        [0.24f, 0.24f, 0.06f, -0.24f, -0.6f, -0.24f, 0.06f, 0.24f, 0.24f],
    ];

    private readonly float[][] taps;
    private readonly float[] history = new float[Taps * Width];
    private bool started;

    private DeltaFilter(float[][] taps) => this.taps = taps;

    public static DeltaFilter ForValues() => new(ValueTaps);

    /// <summary>The variances of independent values pass through a filter by the squares of its taps.</summary>
    public static DeltaFilter ForVariances() => new([.. ValueTaps.Select(row => row.Select(tap => tap * tap).ToArray())]);

    /// <summary>Filters a whole sequence without delay, repeating its first and last frames at the edges.</summary>
    public float[] Apply(ReadOnlySpan<float> frames)
    {
        started = false;
        var count = frames.Length / Width;
        var output = new float[count * Dimensions];
        for (var t = 0; count > 0 && t < count + Delay; t++)
            Push(
                frames.Slice(Math.Min(t, count - 1) * Width, Width),
                output.AsSpan(Math.Max(0, t - Delay) * Dimensions, Dimensions));
        return output;
    }

    /// <summary>Takes frame t and writes the features of frame t - <see cref="Delay"/>.</summary>
    public void Push(ReadOnlySpan<float> frame, Span<float> features)
    {
        history.AsSpan(Width).CopyTo(history);
        for (var tap = started ? Taps - 1 : 0; tap < Taps; tap++)
            frame.CopyTo(history.AsSpan(tap * Width));
        started = true;

        features.Clear();
        for (var order = 0; order < taps.Length; order++)
        {
            var output = features.Slice(order * Width, Width);
            for (var tap = 0; tap < Taps; tap++)
            {
                if (taps[order][tap] != 0)
                    TensorPrimitives.MultiplyAdd<float>(history.AsSpan(tap * Width, Width), taps[order][tap], output, output);
            }
        }
    }
}
