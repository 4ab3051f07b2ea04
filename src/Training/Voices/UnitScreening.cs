using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Finds the units that are misaligned or mislabelled, as where the speaker said another word. Such a unit fits the models of its
/// own context far worse than the other units of its phone fit theirs.
/// </summary>
internal static class UnitScreening
{
    /// <summary>In robust standard deviations of the logarithm of the cost for each frame.</summary>
    private const float MaxDeviations = 2.5f;

    /// <summary>The standard deviation of a Gaussian, in median absolute deviations.</summary>
    private const float DeviationPerMad = 1.4826f;

    /// <param name="contexts">The one in which each of the database's units was recorded.</param>
    public static Unit[] Sound(UnitModels models, UnitDatabase database, FullContextLabel[] contexts)
    {
        var costs = Cores.Map([.. database.Units.Zip(contexts)], pair =>
            MathF.Log(new UnitTarget(models, pair.Second).MeanFrameCost(database.CandidateOf(pair.First))));
        var limits = database.Units.Zip(costs).GroupBy(pair => pair.First.Phone, pair => pair.Second).ToDictionary(
            phone => phone.Key,
            phone => Median(phone) is var middle
                ? middle + MaxDeviations * DeviationPerMad * Median(phone.Select(cost => Math.Abs(cost - middle)))
                : 0);
        return [.. database.Units.Where((unit, i) => costs[i] <= limits[unit.Phone])];
    }

    private static float Median(IEnumerable<float> values) => values.Order().ElementAt(values.Count() / 2);
}
