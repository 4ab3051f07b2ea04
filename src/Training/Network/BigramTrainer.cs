using Readback.Modeling;

namespace Readback.Training;

/// <summary>Counts which senone follows which.</summary>
internal static class BigramTrainer
{
    /// <summary>Rarer transitions are pruned, which keeps the filler model quick.</summary>
    private const double MinShare = 0.002;

    public static SenoneBigram Train(IEnumerable<int[]> sequences, int senones)
    {
        var counts = Enumerable.Range(0, senones).Select(_ => new double[senones]).ToArray();
        foreach (var sequence in sequences)
        {
            for (var t = 1; t < sequence.Length; t++)
                counts[sequence[t - 1]][sequence[t]]++;
        }

        float[] frames = [.. counts.Select(row => (float)row.Sum() + 2)];
        float[] stay = [.. counts.Select((row, senone) => (float)(row[senone] + 1) / frames[senone])];
        var total = frames.Sum();
        return new SenoneBigram(
            stay,
            [.. frames.Select(count => count / total)],
            [.. counts.SelectMany((row, from) => TransitionsFrom(from, row, 1 - stay[from]))]);
    }

    private static IEnumerable<SenoneTransition> TransitionsFrom(int from, double[] counts, float leave)
    {
        var least = (from == SenoneTree.Silence ? MinShare / 10 : MinShare) * (counts.Sum() - counts[from]);
        var kept = Enumerable.Range(0, counts.Length).Where(to => to != from && counts[to] > least).ToList();
        var total = kept.Sum(to => counts[to]);
        return kept.Select(to => new SenoneTransition(from, to, (float)(leave * counts[to] / total)));
    }
}
