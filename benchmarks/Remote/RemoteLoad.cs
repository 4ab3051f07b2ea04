using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>Recognition through a server on loopback: what it costs a client, and how many streams it can carry.</summary>
internal static class RemoteLoad
{
    private const int LoadPackets = 1000;

    private static readonly int[] Loads = [100, 125, 150];

    public static async Task RunAsync()
    {
        await TimeClientAsync();
        Report.Table("Live streams on one core", "Its load (%)", "Reply after a packet: median (ms)", "p99 (ms)");

        // The clients of the load keep off the server's core.
        UseCoresFrom(1);
        foreach (var streams in Loads)
            await LoadAsync(streams);
        UseCoresFrom(0);
    }

    private static void UseCoresFrom(int first) => Subprocess
        .Run("taskset", ["-apc", $"{first}-{Environment.ProcessorCount - 1}", $"{Environment.ProcessId}"])
        .OrThrow();

    private static RunningTool ServeOnOneCore(int streams) => new(Subprocess.Start(
        "taskset", ["--cpu-list", "0", Places.PublishedTool, "serve", "--port", "0", "--max-streams", $"{streams}"]));

    /// <summary>The server is another process. The audio comes as fast as it is taken, as from a file.</summary>
    private static async Task TimeClientAsync()
    {
        using var tool = ServeOnOneCore(2);
        var grammar = DevData.Grammar("coffee");
        using var remote = new RemoteRecognizer(new RemoteServer(await tool.UntilListeningAsync()), grammar);
        Report.Table("CPU (% of a core)", "Local", "Remote client", "Ratio");
        foreach (var (name, tests) in new[] { ("Orders, clean", DevData.Orders), ("Orders at 12 dB", DevData.OrdersInNoise(12)) })
        {
            var (local, client) = (CoreShare(new Recognizer(grammar), tests), CoreShare(remote, tests));
            Report.Row(name, $"{100 * local:F3}", $"{100 * client:F3}", $"{client / local:F2}");
        }

        static double CoreShare(Recognizer recognizer, TestCase[] tests)
        {
            recognizer.Process(tests[0].Samples);
            var before = Environment.CpuUsage.TotalTime;
            foreach (var test in tests)
                recognizer.Process(test.Samples);
            recognizer.Flush();
            return (Environment.CpuUsage.TotalTime - before).TotalHours / DevData.Hours(tests);
        }
    }

    /// <summary>Each stream is 30 s of one order after another at 12 dB, a packet every 30 ms.</summary>
    private static async Task LoadAsync(int streams)
    {
        using var tool = ServeOnOneCore(streams);
        var address = await tool.UntilListeningAsync();
        var packets = BareClient.PacketsOf([.. DevData.OrdersInNoise(12).SelectMany(order => order.Samples)]);
        var jsgf = File.ReadAllText(Places.GrammarFile("coffee"));
        var clients = new List<BareClient>();
        while (clients.Count < streams)
        {
            clients.Add(await new BareClient().ConnectAsync(address));
            await clients[^1].SendGrammarAsync(jsgf);
        }

        var (start, before) = (Stopwatch.GetTimestamp(), tool.Process.TotalProcessorTime);
        var delays = await Task.WhenAll(clients.Select((client, i) =>
            StreamAsync(client, packets.AsSpan(i * (packets.Length - LoadPackets) / streams, LoadPackets).ToArray())));
        var share = (tool.Process.TotalProcessorTime - before) / Stopwatch.GetElapsedTime(start);
        var all = new Sample("");
        all.Values.AddRange(delays.SelectMany(sample => sample.Values));
        Report.Row($"{streams}", $"{100 * share:F0}", $"{all.Quantile(0.5):F1}", $"{all.Quantile(0.99):F1}");
    }

    private static async Task<Sample> StreamAsync(BareClient client, Packet[] packets)
    {
        using var owned = client;
        var (sentAt, delays) = (new long[packets.Length], new Sample(""));
        await Task.WhenAll(SendAsync(), ReceiveAsync());
        return delays;

        async Task SendAsync()
        {
            using var timer = new PeriodicTimer(Timing.Duration(Packet.Samples));
            for (var i = 0; i < packets.Length && await timer.WaitForNextTickAsync(); i++)
            {
                sentAt[i] = Stopwatch.GetTimestamp();
                await client.SendAsync(packets[i]);
            }

            await client.SendAsync(new { type = "end" });
        }

        async Task ReceiveAsync()
        {
            while ((await client.ReceiveAsync("progress", "done")).TryGetProperty("packets", out var count))
                delays.AddSince(sentAt[count.GetInt32() - 1]);
        }
    }
}
