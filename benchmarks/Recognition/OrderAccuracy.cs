namespace Readback.Benchmarks;

/// <summary>Real coffee orders, clean and in noise, beside PocketSphinx.</summary>
internal static class OrderAccuracy
{
    public static int[] Levels { get; } = [24, 18, 12, 6];

    public static void Run()
    {
        string[] labels = ["Clean", .. Levels.Select(level => $"{level}")];
        TestCase[][] conditions = [DevData.Orders, .. Levels.Select(DevData.OrdersInNoise)];
        var inEngine = NoiseMixer.Mix(DevData.Orders, DevData.Engine, 6, SnrMeasure.Peak);
        var lines = new List<(string, double[])>();

        Report.Table(["Orders right (%)", "Clean", .. Levels.Select(level => $"{level} dB"), "6 to 24 dB", "Engine, 6 dB"]);
        foreach (var (name, run) in Contender.All)
        {
            var shares = Array.ConvertAll(conditions, tests => run("coffee", tests).Total.Accuracy);
            double[] figures = [.. shares, shares[1..].Average(), run("coffee", inEngine).Total.Accuracy];
            Report.Row([name, .. figures.Select(Report.Percent)]);
            lines.Add((name, shares));
        }

        Report.Lines("orders.png", "Orders exactly right (%)", labels, lines);
    }
}
