namespace Readback.Benchmarks;

/// <summary>Real coffee orders, clean and in noise, beside PocketSphinx and Rhino.</summary>
internal static class OrderAccuracy
{
    public static int[] Levels { get; } = [24, 18, 12, 6];

    public static void Run()
    {
        string[] labels = ["Clean", .. Levels.Select(level => $"{level}")];
        TestCase[][] conditions = [DevData.Orders, .. Levels.Select(DevData.OrdersInNoise)];
        var inEngine = NoisyTests.Mix(DevData.Orders, DevData.Engine, 6, SnrMeasure.Peak);
        var lines = new List<(string, double[])>();

        Report.Table(["Orders right (%)", "Clean", .. Levels.Select(level => $"{level} dB"), "6 to 24 dB", "Engine, 6 dB"]);
        foreach (var (name, run) in Contender.All)
            Measure(name, tests => run("coffee", tests).Answers);
        if (Rhino.IsInstalled)
            Measure("Rhino 1.6", Rhino.Accepted);
        else
            Console.Error.WriteLine($"Rhino is left out. To include it, run: {Rhino.InstallCommand}");

        Report.Lines("orders.png", "Orders exactly right (%)", labels, lines);

        void Measure(string name, Func<TestCase[], Answer[][]> recognize)
        {
            var shares = Array.ConvertAll(conditions, tests => ShareRight(tests, recognize(tests)));
            double[] figures = [.. shares, shares[1..].Average(), ShareRight(inEngine, recognize(inEngine))];
            Report.Row([name, .. figures.Select(Report.Percent)]);
            lines.Add((name, shares));
        }
    }

    private static double ShareRight(TestCase[] tests, Answer[][] answers) =>
        Score.Sum(tests.Select((test, i) => test.Judge(answers[i]))).Accuracy;
}
