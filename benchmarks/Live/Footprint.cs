using System.Diagnostics;
using System.Globalization;

namespace Readback.Benchmarks;

/// <summary>What the published tool costs to start and to leave running, beside PocketSphinx and a bare recorder.</summary>
internal static class Footprint
{
    private const int Starts = 9;
    private const int IdleRounds = 3;
    private const int LiveOrders = 5;

    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(12);

    public static async Task RunAsync()
    {
        var tool = Places.PublishedTool;
        var grammar = Places.GrammarFile("coffee");
        string[] listen = ["listen", .. DevData.ToolArguments];
        Report.Table("Measure", "Readback", "Peer", "Ratio");
        Starting(tool, grammar);

        using var room = new PulseRoom();
        await IdlingAsync(room, tool, listen);
        Report.Row("Peak memory of `listen`, after orders and replies (MB)", $"{LiveMegabytes(room, tool, listen):F0}", "", "");
    }

    /// <summary>The programs take turns, so that a busy machine slows them alike.</summary>
    private static void Starting(string tool, string grammar)
    {
        using var scratch = new Scratch();
        var runs = DevData.Orders.Take(Starts).Select(order => scratch.Wav("order.wav", order.Samples)).Select(wav => (
            Ours: Measure([tool, "recognize", .. DevData.ToolArguments, wav]),
            Peer: Measure("pocketsphinx_continuous", "-infile", wav, "-jsgf", grammar, "-bestpath", "no", "-logfn", "/dev/null"),
            Help: Measure(tool, "--help"))).ToList();
        Row(
            "CPU to start and recognise one order, beside `pocketsphinx_continuous` (ms)",
            [.. runs.Select(run => (run.Ours.Milliseconds, run.Peer.Milliseconds))],
            "F0");
        Row("Peak memory of that (MB)", [.. runs.Select(run => (run.Ours.Megabytes, run.Peer.Megabytes))], "F0");
        Report.Row("CPU of `--help` (ms)", $"{Median(runs.Select(run => run.Help.Milliseconds)):F0}", "", "");
    }

    /// <summary>Each is alone with the sound server, which wakes all its clients as often as the most eager one asks.</summary>
    private static async Task IdlingAsync(PulseRoom room, string tool, string[] listen)
    {
        var rounds = new List<(Load Ours, Load Peer)>();
        for (var round = 0; round < IdleRounds; round++)
            rounds.Add((await IdleLoadAsync(room, tool, listen), await IdleLoadAsync(room, "parec", "--latency-msec=10")));
        Row(
            "CPU of a loop that hears nothing, beside `parec --latency-msec=10` (% of a core)",
            [.. rounds.Select(round => (100 * round.Ours.CpuSeconds, 100 * round.Peer.CpuSeconds))],
            "F2");
        Row("Its wake-ups a second", [.. rounds.Select(round => (round.Ours.WakeUps, round.Peer.WakeUps))], "F0");
    }

    /// <summary>For each second.</summary>
    private static async Task<Load> IdleLoadAsync(PulseRoom room, string program, params string[] arguments)
    {
        using var process = Subprocess.Start(
            "sh", ["-c", "exec \"$@\" >/dev/null", "sh", program, .. arguments], room.Environment);
        try
        {
            await Task.Delay(Settling);
            var (before, start) = (LoadOf(process), Stopwatch.GetTimestamp());
            await Task.Delay(IdleTime);
            var (after, seconds) = (LoadOf(process), Stopwatch.GetElapsedTime(start).TotalSeconds);
            var threads = after.Select(one => (Now: one.Value, Then: before.GetValueOrDefault(one.Key))).ToList();
            return new Load(
                threads.Sum(thread => thread.Now.CpuSeconds - thread.Then.CpuSeconds) / seconds,
                threads.Sum(thread => thread.Now.WakeUps - thread.Then.WakeUps) / seconds);
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>The scheduler's own counts for each thread. Its time is in nanoseconds, and the usual one in ticks.</summary>
    private static Dictionary<string, Load> LoadOf(Process process) =>
        Directory.GetDirectories($"/proc/{process.Id}/task").ToDictionary(thread => thread, thread =>
        {
            var counts = Array.ConvertAll(File.ReadAllText(Path.Combine(thread, "schedstat")).Split(' '), Number);
            return new Load(counts[0] / 1e9, counts[2]);
        });

    private static double LiveMegabytes(PulseRoom room, string tool, string[] listen)
    {
        using var process = Subprocess.Start(tool, listen, room.Environment);
        try
        {
            while (process.StandardError.ReadLine()?.StartsWith("listening", StringComparison.Ordinal) == false)
                continue;
            foreach (var order in DevData.Orders.Take(LiveOrders))
                room.Play([.. order.Samples, .. new float[3 * Timing.SampleRate]]);
            process.Refresh();
            return process.PeakWorkingSet64 / (double)(1 << 20);
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>One whole run of a program, by GNU time.</summary>
    private static (double Milliseconds, double Megabytes) Measure(params string[] command)
    {
        var report = Subprocess.Run("/usr/bin/time", ["--format", "%U %S %M", .. command]).OrThrow().Error;
        var figures = Array.ConvertAll(report.Trim().Split('\n')[^1].Split(' '), Number);
        return (1000 * (figures[0] + figures[1]), figures[2] / 1024);
    }

    private static void Row(string measure, (double Ours, double Peer)[] pairs, string format) => Report.Row(
        measure,
        Median(pairs.Select(pair => pair.Ours)).ToString(format, CultureInfo.InvariantCulture),
        Median(pairs.Select(pair => pair.Peer)).ToString(format, CultureInfo.InvariantCulture),
        $"{Median(pairs.Select(pair => pair.Ours / pair.Peer)):F2}");

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private readonly record struct Load(double CpuSeconds, double WakeUps);
}
