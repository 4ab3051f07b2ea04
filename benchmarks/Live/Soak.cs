using System.Text.Json;

namespace Readback.Benchmarks;

/// <summary>Long runs, to show that nothing leaks, drifts or drops.</summary>
internal static class Soak
{
    private const int Hours = 10;
    private const int LiveMinutes = 20;

    /// <summary>One stream of the same hour of orders, ten times over.</summary>
    public static void Run()
    {
        Report.Table("Hour", "Orders right (%)", "Live memory (MB)");
        foreach (var (i, hour) in HoursOfOrders().Take(Hours).Index())
        {
            Report.Row(
                $"{i + 1}",
                Report.Percent(hour.Average(order => order.IsRight ? 1 : 0)),
                $"{GC.GetTotalMemory(forceFullCollection: true) / 1048576.0:F2}");
        }
    }

    /// <summary>What one endless stream hears in each hour: every order clean and then in noise, with a pause after it.</summary>
    public static IEnumerable<GrammarTest.Transcript[]> HoursOfOrders()
    {
        TestCase[] orders =
        [
            .. DevData.Orders.Zip(DevData.OrdersInNoise(12)).SelectMany(pair => new[] { pair.First, pair.Second }),
        ];
        var turn = Timing.SampleRate * 3600 / orders.Length / Timing.FrameShift * Timing.FrameShift;
        var heard = new List<VoiceCommand>();
        var processor = new FrameProcessor(new Recognizer(DevData.Grammar("coffee")), new RenderBuffer(), heard.Add);
        var frame = new float[Timing.FrameShift];
        while (true)
            yield return Array.ConvertAll(orders, Hear);

        GrammarTest.Transcript Hear(TestCase order)
        {
            heard.Clear();
            for (var at = 0; at < turn; at += frame.Length)
            {
                order.Samples.CopyPadded(at, frame);
                processor.Process(frame, InputState.Open, renderPosition: 0);
            }

            return new GrammarTest.Transcript(order, [.. heard]);
        }
    }

    /// <summary>The tool itself, through PulseAudio, with its own replies wired into its microphone.</summary>
    public static async Task RunLiveAsync()
    {
        using var room = new PulseRoom(withEcho: true);
        using var tool = new RunningTool(room.Environment, "listen", "--json", "--grammar", Places.GrammarFile("coffee"));
        await tool.UntilItSaysAsync("listening");
        var (played, right, extra) = (0, 0, 0);
        for (var end = DateTime.UtcNow.AddMinutes(LiveMinutes); DateTime.UtcNow < end; played++)
        {
            var order = DevData.Orders[played % DevData.Orders.Length];
            room.Play([.. order.Samples, .. new float[2 * Timing.SampleRate]]);
            var answers = new List<Answer>();
            while (tool.Output.TryDequeue(out var line))
                answers.AddRange(AnswerOf(line) is { } answer ? [answer] : []);
            (right, extra) = (right + order.Judge(answers).Right, extra + Math.Max(0, answers.Count - 1));
        }

        tool.Process.Refresh();
        var warnings = tool.Errors.Where(line => line.StartsWith("warning", StringComparison.Ordinal)).ToList();
        warnings.ForEach(Console.WriteLine);
        Report.Table(
            "Minutes",
            "Orders",
            "Right",
            "Extra commands",
            "Faults and drops reported",
            "Peak memory (MB)",
            "CPU of the whole process (%)");
        Report.Row(
            $"{LiveMinutes}",
            $"{played}",
            $"{right}",
            $"{extra}",
            $"{warnings.Count}",
            $"{tool.Process.PeakWorkingSet64 >> 20}", Report.Percent(tool.Process.TotalProcessorTime.TotalMinutes / LiveMinutes));
    }

    /// <summary>A line of <c>--json</c>, if it is an accepted command.</summary>
    public static Answer? AnswerOf(string line) => JsonElement.Parse(line) is var json
        && json.GetProperty("status").GetString() == "accepted"
        ? new Answer(
            json.GetProperty("text").GetString()!,
            json.GetProperty("intent").GetString()!,
            json.GetProperty("slots").Deserialize<Dictionary<string, string>>()!)
        : null;
}
