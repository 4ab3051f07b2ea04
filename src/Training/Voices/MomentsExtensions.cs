using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Turns the statistics of some values into their scale.</summary>
internal static class MomentsExtensions
{
    private const float MinVariance = 1e-8f;

    public static Standardizer ToStandardizer(this Moments moments)
    {
        var (_, mean, variance) = moments.ToGaussian(1, [.. Enumerable.Repeat(MinVariance, moments.Dimensions)]);
        return new Standardizer(mean, Array.ConvertAll(variance, MathF.Sqrt));
    }
}
