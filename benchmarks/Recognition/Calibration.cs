using ScottPlot;

namespace Readback.Benchmarks;

/// <summary>
/// Whether the confidence means what it says, and what the sensitivity trades, on right, near-miss and unrelated speech.
/// </summary>
internal static class Calibration
{
    private const float Usual = 0.5f;

    private static readonly float[] Sensitivities = [0.1f, 0.25f, Usual, 0.75f];

    public static void Run()
    {
        var (coffee, sentences) = (DevData.Jsgf("coffee"), Rejection.Sentences());
        var noisy = DevData.OrdersInNoise(12);
        Tradeoff[] tradeoffs =
        [
            new("Orders, clean", GrammarTest.All(DevData.Orders, coffee), NearMisses.OrdersWithUnlistedValue(DevData.Orders)),
            new("Orders at 12 dB", GrammarTest.All(noisy, coffee), NearMisses.OrdersWithUnlistedValue(noisy)),
            new("Sentences", NearMisses.SentencesWithSlot(sentences, true), NearMisses.SentencesWithSlot(sentences, false)),
            new("Single words", [.. Words(holdsIt: true)], [.. Words(holdsIt: false)]),
        ];

        Report.Table(["Right; obeyed wrongly (%), by sensitivity", .. Sensitivities.Select(sensitivity => $"{sensitivity}")]);
        foreach (var tradeoff in tradeoffs)
            Report.Row([tradeoff.Name, .. Sensitivities.Select(tradeoff.Describe)]);
        Plot(tradeoffs);

        var unrelated = GrammarTest.Listen(GrammarTest.All(sentences, DevData.Jsgf("words")));
        GrammarTest.Transcript[] all = [.. tradeoffs.SelectMany(tradeoff => tradeoff.AtUsual), .. unrelated];
        Reliability(
        [
            .. from heard in all
               from result in heard.Results
               where result.Words.Count > 0
               select (result.Confidence, heard.IsRightResult(result)),
        ]);
    }

    /// <summary>Each word with all 35, or with the other 34.</summary>
    private static IEnumerable<GrammarTest> Words(bool holdsIt)
    {
        var words = Speakers.CommandWords();
        return DevData.Load("commands-dev.tsv").Select(test => new GrammarTest(
            test, $"public <word> = {string.Join(" | ", words.Where(word => holdsIt || word != test.Truth.Text))};"));
    }

    private static void Reliability((float Confidence, bool IsRight)[] cases)
    {
        float[] edges = [0, 0.1f, 0.3f, 0.5f, 0.7f, 0.9f, 0.97f, 1.01f];
        Report.Table("Confidence", "Count", "Mean confidence (%)", "Right (%)");
        foreach (var (low, high) in edges.Zip(edges[1..]))
        {
            if (Array.FindAll(cases, one => one.Confidence >= low && one.Confidence < high) is { Length: > 0 } bin)
                Report.Row(
                    $"{low} to {Math.Min(high, 1)}",
                    $"{bin.Length}",
                    Report.Percent(bin.Average(one => one.Confidence)),
                    Report.Percent(bin.Average(one => one.IsRight ? 1 : 0)));
        }
    }

    private static void Plot(Tradeoff[] tradeoffs)
    {
        using var plot = new Plot();
        foreach (var tradeoff in tradeoffs)
        {
            var line = plot.Add.Scatter(
                Array.ConvertAll(Sensitivities, s => 100 * tradeoff.ObeyedAt(s)),
                Array.ConvertAll(Sensitivities, s => 100 * tradeoff.RightAt(s)));
            (line.LegendText, line.LineWidth) = (tradeoff.Name, 2);
            plot.Add.Marker(
                100 * tradeoff.ObeyedAt(Usual), 100 * tradeoff.RightAt(Usual), MarkerShape.OpenCircle, 16, line.Color);
        }

        plot.XLabel("Near misses obeyed (%); a ring marks the default sensitivity");
        plot.YLabel("Commands right (%)");
        plot.Axes.SetLimits(0, 30, 60, 101);
        plot.ShowLegend(ScottPlot.Alignment.LowerRight);
        plot.SavePng(Places.Image("sensitivity.png"), 760, 440);
    }

    /// <summary>Some speech heard with grammars that hold it, and with grammars that miss it by a word.</summary>
    private sealed class Tradeoff(string name, GrammarTest[] held, GrammarTest[] missed)
    {
        private readonly Dictionary<float, (GrammarTest.Transcript[] Held, GrammarTest.Transcript[] Missed)> runs =
            Sensitivities.ToDictionary(one => one, one => (Listen(held, one), Listen(missed, one)));

        public string Name => name;

        public IEnumerable<GrammarTest.Transcript> AtUsual => runs[Usual].Held.Concat(runs[Usual].Missed);

        public double RightAt(float sensitivity) => runs[sensitivity].Held.Average(heard => heard.IsRight ? 1 : 0);

        public double ObeyedAt(float sensitivity) => runs[sensitivity].Missed.Average(heard => heard.IsObeyed ? 1 : 0);

        public string Describe(float sensitivity) =>
            $"{Report.Percent(RightAt(sensitivity))}; {Report.Percent(ObeyedAt(sensitivity))}";

        private static GrammarTest.Transcript[] Listen(GrammarTest[] tests, float sensitivity) =>
            GrammarTest.Listen(tests, DevData.Options with { Sensitivity = sensitivity });
    }
}
