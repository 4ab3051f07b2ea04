using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Operations on the spectrum that a transform holds.</summary>
internal static class SpectrumExtensions
{
    /// <summary>The sum of the bins' power, which is never quite 0.</summary>
    public static float Energy(this RealFft spectrum) =>
        TensorPrimitives.SumOfSquares<float>(spectrum.Real) + TensorPrimitives.SumOfSquares<float>(spectrum.Imaginary) + 1e-30f;

    /// <summary>A zero-phase filter, with a factor for each bin.</summary>
    public static void Filter(this RealFft spectrum, ReadOnlySpan<float> gains)
    {
        TensorPrimitives.Multiply<float>(spectrum.Real, gains, spectrum.Real);
        TensorPrimitives.Multiply<float>(spectrum.Imaginary, gains, spectrum.Imaginary);
    }
}
