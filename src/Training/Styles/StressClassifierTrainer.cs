using MathNet.Numerics.LinearAlgebra;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Trains the classifier so that it cannot learn a corpus or a language. A style is only the mean change within its pairs,
/// added to one neutral voice that all styles share. Whatever differs between speakers, corpora and microphones goes into
/// the common covariance, and so counts for little.
/// </summary>
internal static class StressClassifierTrainer
{
    /// <summary>How far the covariance is drawn toward its diagonal, since there are few speakers to learn it from.</summary>
    private const double Shrinkage = 0.15;

    /// <param name="otherVoices">
    /// The features of more neutral speech, which widen its idea of how voices and microphones vary.
    /// </param>
    public static StressClassifier Train(IReadOnlyList<StressPair> pairs, IReadOnlyList<float[]> otherVoices)
    {
        var shifts = StyleSet.Stressed.ToDictionary(style => style, style => Mean(
            [.. from pair in pairs where pair.Style == style select Of(pair.Stressed.Effort!) - Of(pair.Neutral.Effort!)]));
        List<Vector<double>> paired =
        [
            .. pairs.SelectMany(pair => new[] { Of(pair.Neutral.Effort!), Of(pair.Stressed.Effort!) - shifts[pair.Style] }),
        ];

        // The pairs and the other voices weigh the same, however many there are of each.
        List<Vector<double>>[] groups = otherVoices.Count > 0 ? [paired, [.. otherVoices.Select(Of)]] : [paired];
        var neutral = Mean([.. groups.Select(Mean)]);
        var covariance = groups.SelectMany(
            group => group.Select(voice => (voice - neutral).OuterProduct(voice - neutral) / (group.Count * groups.Length)))
            .Aggregate((a, b) => a + b);
        var inverse =
            ((1 - Shrinkage) * covariance + Shrinkage * Matrix<double>.Build.DiagonalOfDiagonalVector(
                covariance.Diagonal() + 1e-6)).Inverse();

        return new StressClassifier(
            [.. StyleSet.Stressed.Select(style => (inverse * shifts[style]).Select(weight => (float)weight).ToArray())],
            [.. StyleSet.Stressed.Select(style => (float)-(inverse * shifts[style] * (neutral + shifts[style] / 2)))],
            [.. StyleSet.Stressed.Select(style => MathF.Log((float)pairs.Count(pair => pair.Style == style) / pairs.Count))]);
    }

    private static Vector<double> Of(float[] features) => Vector<double>.Build.Dense(features.Length, i => features[i]);

    private static Vector<double> Mean(List<Vector<double>> vectors) => vectors.Aggregate((a, b) => a + b) / vectors.Count;
}
