using Readback.Decoding;

namespace Readback.Training;

/// <summary>Fits the classifiers of a <see cref="ConfidenceModel"/>.</summary>
internal static class ConfidenceTrainer
{
    private const float RankerPriorPrecision = 20, FaultsPriorPrecision = 10;

    /// <summary>A fit that goes on from another has fewer examples, and keeps close to its start.</summary>
    private const float RefitPriorFactor = 10;

    /// <param name="start">One that was fitted to more examples of another scorer, or the untrained one.</param>
    public static ConfidenceModel Fit(IReadOnlyList<VerifierExample> examples, ConfidenceModel start)
    {
        var factor = start == ConfidenceModel.Untrained ? 1 : RefitPriorFactor;
        var rankings = examples.Select(one => one.Ranking).Where(choice => choice.Rows is [_, ..] && choice.Right.Contains(true));
        return new ConfidenceModel(
            ClassifierTrainer.Train([.. rankings], factor * RankerPriorPrecision, start.Ranker),
            ClassifierTrainer.Train([.. examples.Select(one => one.Faults)], factor * FaultsPriorPrecision, start.Faults));
    }
}
