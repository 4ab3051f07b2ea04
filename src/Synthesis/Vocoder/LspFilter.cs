using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// The synthesis filter: the all-pole frequency response of mel-warped line spectral pairs (LSP, or LSF). It is evaluated
/// straight from their product form, and is minimum-phase without any cepstrum.
/// </summary>
internal sealed class LspFilter
{
    /// <summary>The response leaves out the last bin, at 8 kHz, so that it is whole vectors.</summary>
    public const int Bins = PitchSynchronousSynthesizer.Bins - 1;

    private static readonly double[] Warped =
    [
        .. Enumerable.Range(0, Bins).Select(bin => FrequencyWarp.Apply(Math.PI * bin / Bins, FrequencyWarp.Mel)),
    ];
    private static readonly float[] TwiceCos = Table(radians => 2 * Math.Cos(radians));
    private static readonly float[] HalfCos = Table(radians => Math.Cos(radians / 2));
    private static readonly float[] HalfSin = Table(radians => Math.Sin(radians / 2));
    private static readonly float[] PhaseCos = Table(radians => Math.Cos(radians * (WarpedSpectrum.LspOrder + 1) / 2));
    private static readonly float[] PhaseSin = Table(radians => Math.Sin(radians * (WarpedSpectrum.LspOrder + 1) / 2));

    public float[] Real { get; } = new float[Bins];

    public float[] Imaginary { get; } = new float[Bins];

    /// <summary>Evaluates the filter, and returns the gain that gives white noise a power through it.</summary>
    public float Evaluate(ReadOnlySpan<float> lsp, float power)
    {
        Span<float> roots = stackalloc float[lsp.Length];
        TensorPrimitives.Cos(lsp, roots);
        TensorPrimitives.Multiply<float>(roots, 2, roots);
        var total = Vector<float>.Zero;
        for (var bin = 0; bin < Bins; bin += Vector<float>.Count)
        {
            var (x, even, odd) =
                (new Vector<float>(TwiceCos, bin), new Vector<float>(HalfCos, bin), new Vector<float>(HalfSin, bin));
            for (var i = 0; i < roots.Length; i += 2)
            {
                even *= x - new Vector<float>(roots[i]);
                odd *= x - new Vector<float>(roots[i + 1]);
            }

            var gain = Vector<float>.One / (even * even + odd * odd);
            var (cos, sin) = (new Vector<float>(PhaseCos, bin), new Vector<float>(PhaseSin, bin));
            ((cos * even + sin * odd) * gain).CopyTo(Real, bin);
            ((sin * even - cos * odd) * gain).CopyTo(Imaginary, bin);
            total += gain;
        }

        return MathF.Sqrt(power * Bins / Vector.Sum(total));
    }

    private static float[] Table(Func<double, double> ofWarpedRadians) =>
        [.. Warped.Select(radians => (float)ofWarpedRadians(radians))];
}
