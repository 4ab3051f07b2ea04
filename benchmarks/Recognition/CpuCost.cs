namespace Readback.Benchmarks;

/// <summary>
/// The processor time that orders take, beside PocketSphinx. A shared machine's speed drifts by a third, so the recognisers take
/// turns in short rounds, and a ratio is the median of those within a round.
/// </summary>
internal static class CpuCost
{
    private const int Rounds = 5;

    public static void Run()
    {
        var levels = Array.ConvertAll(OrderAccuracy.Levels, DevData.OrdersInNoise);
        TestCase[][] conditions = [DevData.Orders, [.. levels[0].Select((_, i) => levels[i % levels.Length][i])]];
        var contenders = Contender.All;
        var shares = Array.ConvertAll(conditions, tests => Enumerable.Range(0, Rounds)
            .Select(round => tests.Where((_, i) => i % Rounds == round).ToArray())
            .Select(some => Array.ConvertAll(contenders, contender => contender.Run("coffee", some).CoreShare))
            .ToArray());

        Report.Table("CPU", "Clean (% of a core)", "Against PocketSphinx", "In noise (% of a core)", "Against PocketSphinx");
        foreach (var (i, contender) in contenders.Index())
        {
            Report.Row(shares.SelectMany(rounds => (string[])
            [
                $"{100 * rounds.Average(round => round[i]):F2}",
                $"{rounds.Select(round => round[i] / round[^1]).Order().ElementAt(Rounds / 2):F2}",
            ]).Prepend(contender.Name));
        }
    }
}
