using Readback.Decoding;

namespace Readback.Training;

/// <summary>Fits the classifiers of a <see cref="ConfidenceModel"/>.</summary>
internal static class ConfidenceTrainer
{
    private const float RankerPriorPrecision = 20, FaultsPriorPrecision = 10;

    /// <param name="trust">How closely the result keeps to the start, where 1 suits a start that knows nothing.</param>
    public static ConfidenceModel Fit(IReadOnlyList<VerifierExample> examples, ConfidenceModel start, float trust = 1)
    {
        var rankings = examples.Select(one => one.Ranking).Where(choice => choice.Rows is [_, ..] && choice.Right.Contains(true));
        var faults =
            ClassifierTrainer.Train([.. examples.Select(one => one.Faults)], trust * FaultsPriorPrecision, start.Faults);
        return new ConfidenceModel(
            ClassifierTrainer.Train([.. rankings], trust * RankerPriorPrecision, start.Ranker),
            examples.Count == 0 ? faults : AtEvenOdds(faults));
    }

    /// <summary>
    /// Near misses outnumber right commands in training, so that there are enough to learn from. The confidence is for a user who
    /// says the one as often as the other, so their prior is corrected (Saerens et al. 2002).
    /// </summary>
    private static Classifier AtEvenOdds(Classifier faults) => faults with
    {
        Linear =
        [
            .. faults.Linear.Zip(FaultPosteriors.Kinds, float[] (weights, fault) =>
                [.. weights[..^1], weights[^1] - (fault == Fault.Unrelated ? 0 : MathF.Log(ExampleCollector.NearMisses))]),
        ],
    };
}
