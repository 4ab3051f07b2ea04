using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Scores a whole recording's features with Gaussians.</summary>
internal static class GaussianFrames
{
    /// <summary>One scorer, moved to each frame in turn.</summary>
    /// <param name="variances">The uncertainty of each feature, if it has any.</param>
    public static IEnumerable<ISenoneScorer> Of(
        GaussianMixture[] mixtures, float scale, float[] features, float[]? variances = null)
    {
        const int Size = DeltaFilter.Dimensions;
        var scorer = new GaussianScorer(mixtures, scale);
        for (var at = 0; at < features.Length; at += Size)
        {
            scorer.Observe(features.AsSpan(at, Size), variances is null ? [] : variances.AsSpan(at, Size));
            yield return scorer;
        }
    }
}
