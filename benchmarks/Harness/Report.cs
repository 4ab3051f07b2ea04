using ScottPlot;

namespace Readback.Benchmarks;

/// <summary>Prints Markdown tables, and draws the plots of the docs.</summary>
internal static class Report
{
    public static void Table(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", columns.Length - 1))}");
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Percent(double share) => $"{100 * share:F1}";

    public static string WordAccuracy(IEnumerable<Score> scores) => Percent(Score.Sum(scores).WordAccuracy!.Value);

    /// <summary>Word accuracy with half of its 95% interval, by resampling whole tests.</summary>
    public static string WithInterval(IReadOnlyList<Score> scores) =>
        $"{WordAccuracy(scores)} ± {Percent(HalfInterval(scores))}";

    /// <summary>The same for the word error rate.</summary>
    public static string WordErrors(IReadOnlyList<Score> scores) =>
        $"{Percent(1 - Score.Sum(scores).WordAccuracy!.Value)} ± {Percent(HalfInterval(scores))}";

    /// <summary>
    /// By how many points of word accuracy one system beats another on the same tests, with half of that interval.
    /// </summary>
    public static string PairedGain(IReadOnlyList<Score> scores, IReadOnlyList<Score> others)
    {
        Score[] differences = [.. scores.Zip(others, (a, b) => a with { WordErrors = a.WordErrors - b.WordErrors })];
        return $"{100 * (Score.Sum(differences).WordAccuracy - 1):+0.0;−0.0;0.0} ± {Percent(HalfInterval(differences))}";
    }

    /// <summary>Accuracy against noise level, one line for each system.</summary>
    public static void Lines(string image, string title, string[] levels, IEnumerable<(string Name, double[] Shares)> lines)
    {
        using var plot = new Plot();
        double[] places = [.. Enumerable.Range(0, levels.Length).Select(i => (double)i)];
        foreach (var (name, shares) in lines)
        {
            var line = plot.Add.Scatter(places, shares.Select(share => 100 * share).ToArray());
            (line.LegendText, line.LineWidth) = (name, 2);
        }

        plot.Axes.Bottom.SetTicks(places, levels);
        plot.XLabel("Signal-to-noise ratio (dB)");
        plot.YLabel(title);
        plot.ShowLegend(ScottPlot.Alignment.LowerLeft);
        plot.SavePng(Places.Image(image), 760, 440);
    }

    /// <summary>The cumulative distribution of each sample.</summary>
    public static void Distributions(string image, IEnumerable<Sample> samples)
    {
        using var plot = new Plot();
        foreach (var sample in samples)
        {
            var line = plot.Add.ScatterLine(
                sample.Values.Order().ToArray(), sample.Values.Select((_, i) => 100.0 * (i + 1) / sample.Values.Count).ToArray());
            (line.LegendText, line.LineWidth) = (sample.Name, 2);
        }

        plot.XLabel("Milliseconds");
        plot.YLabel("Share of commands (%)");
        plot.Axes.SetLimitsX(0, 1200);
        plot.ShowLegend(Edge.Bottom).Legend.Orientation = Orientation.Vertical;
        plot.SavePng(Places.Image(image), 760, 520);
    }

    private static double HalfInterval(IReadOnlyList<Score> scores)
    {
        var random = new Random(0);
        var resampled = Enumerable.Range(0, 1000)
            .Select(_ => Score.Sum(scores.Select(_ => random.Pick(scores))).WordAccuracy!.Value).Order().ToList();
        return (resampled[974] - resampled[25]) / 2;
    }
}
