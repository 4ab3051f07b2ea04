using System.Diagnostics;
using Readback.Server;

namespace Readback.Benchmarks;

/// <summary>Recognition through a server on loopback: its accuracy, and how many streams it can carry.</summary>
internal static class RemoteTrials
{
    private const int LoadPackets = 1000;

    private static readonly int[] Loads = [25, 100];

    public static async Task RunAsync()
    {
        await CompareAsync();
        Report.Table(
            "Live streams", "Server CPU (% of a core)", "Streams per core", "Reply after a packet: median (ms)", "p99 (ms)");
        foreach (var streams in Loads)
            await LoadAsync(streams);
    }

    private static async Task CompareAsync()
    {
        await using var server = await RecognitionServer.StartAsync(new ServerOptions { Port = 0 });
        var grammar = DevData.Grammar("coffee");
        TestCase[][] conditions = [DevData.Orders, DevData.OrdersInNoise(18), DevData.OrdersInNoise(6)];
        Report.Table("Orders right (%)", "Clean", "18 dB", "6 dB");
        Row("Local, `--scorer jud`", new Evaluator(grammar, new RecognizerOptions { Scorer = Scorer.Jud }).Listen);
        Row("Remote", samples =>
        {
            using var client = new RemoteRecognizer(new RemoteServer(server.Address), grammar);
            return [.. client.Process(samples), .. client.Flush()];
        });
        Row("5% of packets lost", samples => WithLosses(samples, 0.05));
        Row("15% of packets lost", samples => WithLosses(samples, 0.15));

        void Row(string name, Func<float[], List<VoiceCommand>> listen) => Report.Row(conditions
            .Select(tests => Score.Sum(Cores.Map(tests, test => test.Judge(Evaluator.Accepted(listen(test.Samples))))).Accuracy)
            .Select(Report.Percent).Prepend(name));

        List<VoiceCommand> WithLosses(float[] samples, double share)
        {
            var (decoder, results, random) =
                (new PacketDecoder(grammar, new()), new List<VoiceCommand>(), new Random(samples.Length));
            foreach (var packet in BareClient.PacketsOf(samples))
                decoder.Take(random.Chance(share) ? Packet.Lost : packet, results);
            decoder.Finish(results);
            return results;
        }
    }

    /// <summary>Each stream is 30 s of one order after another at 12 dB, a packet every 30 ms.</summary>
    private static async Task LoadAsync(int streams)
    {
        using var tool = new RunningTool(null, "serve", "--port", "0", "--max-streams", $"{streams}");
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
        Report.Row(
            $"{streams}", $"{100 * share:F0}", $"{streams / share:F0}", $"{all.Quantile(0.5):F1}", $"{all.Quantile(0.99):F1}");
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
