using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Scores senones by their Gaussians, each at most once a frame and only when asked.</summary>
internal sealed class GaussianScorer(GaussianMixture[] mixtures, float weight) : ISenoneScorer
{
    /// <summary>The weight of a frame's log-likelihood in recognition.</summary>
    public const float AcousticScale = 0.15f;

    private readonly float[] observation = new float[DeltaFilter.Dimensions];
    private readonly float[] uncertainty = new float[DeltaFilter.Dimensions];
    private readonly float[] scores = new float[mixtures.Length];
    private int uncertainDimensions;

    /// <summary>NaN for the senones that have not been asked for in this frame.</summary>
    public ReadOnlySpan<float> ScoresSoFar => scores;

    /// <summary>Moves to a new frame. Empty <paramref name="variances"/> mean that the features are exact.</summary>
    public void Observe(ReadOnlySpan<float> features, ReadOnlySpan<float> variances)
    {
        features.CopyTo(observation);
        variances.CopyTo(uncertainty);
        uncertainDimensions = variances.Length;
        Array.Fill(scores, float.NaN);
    }

    public float Score(int senone)
    {
        ref var score = ref scores[senone];
        if (float.IsNaN(score))
            score = weight * mixtures[senone].LogLikelihood(observation, uncertainty.AsSpan(0, uncertainDimensions));
        return score;
    }
}
