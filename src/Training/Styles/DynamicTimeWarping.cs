using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>
/// Lines up two readings of one text by dynamic time warping, which needs no transcript and so works in any language.
/// </summary>
internal static class DynamicTimeWarping
{
    private const int Dimensions = DeltaFilter.Dimensions;

    /// <summary>The cepstra and their Δ; ΔΔ is mostly noise here.</summary>
    private const int Compared = 2 * Cepstrum.Coefficients;

    /// <summary>For each 10 ms frame of the first, the frame of the second that says the same.</summary>
    public static int[] Align(float[] first, float[] second)
    {
        var (a, b) = (NormalizedCepstra.Of(first), NormalizedCepstra.Of(second));
        var costs = new float[a.Length / Dimensions + 1, b.Length / Dimensions + 1];
        var (i, j) = (0, 0);
        for (i = 0; i < costs.GetLength(0); i++)
        {
            for (j = 0; j < costs.GetLength(1); j++)
            {
                costs[i, j] = i == 0 || j == 0
                    ? (i == j ? 0 : float.PositiveInfinity)
                    : TensorPrimitives.Distance<float>(
                        a.AsSpan((i - 1) * Dimensions, Compared), b.AsSpan((j - 1) * Dimensions, Compared))
                        + Math.Min(costs[i - 1, j - 1], Math.Min(costs[i - 1, j], costs[i, j - 1]));
            }
        }

        var path = new int[i - 1];
        for ((i, j) = (i - 1, j - 1); i > 0 && j > 0;)
        {
            path[i - 1] = j - 1;
            (i, j) = new[] { (i - 1, j - 1), (i - 1, j), (i, j - 1) }.MinBy(cell => costs[cell.Item1, cell.Item2]);
        }

        return path;
    }
}
