using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>
/// From the last word to the result, beside PocketSphinx, and to the first sound at the speaker through PulseAudio.
/// </summary>
internal static class Latency
{
    private const int LiveOrders = 12;

    public static async Task RunAsync()
    {
        var evaluator = new Evaluator(DevData.Grammar("coffee"), new RecognizerOptions());
        var orders = DevData.Orders.With((samples, _) => [.. samples, .. new float[2 * Timing.SampleRate]]);
        var ours = Cores.Map(orders, order => evaluator.Listen(order.Samples).Find(result => result.IsAccepted));
        var theirs = PocketSphinx.Stream("coffee", orders);

        // No one has marked where these orders' last words end, so both recognisers are timed from our alignment.
        Sample complete = new("Readback, the grammar cannot go on"), open = new("Readback, it could");
        var peer = new Sample("PocketSphinx, all orders");
        foreach (var (result, run) in ours.Zip(theirs).Where(pair => pair.First is not null))
        {
            (IsComplete(result!) ? complete : open).Values.Add((result!.DecidedAt - result.End).TotalMilliseconds);
            peer.Values.AddRange(
                run.Results.Select(late => 1000 * late.At - result.End.TotalMilliseconds).Where(delay => delay > 0).Take(1));
        }

        var words = new Sample("Readback, single words");
        var single = new Evaluator(DevData.Grammar("words"), new RecognizerOptions());
        var heard = Cores.Map(
            DevData.Load("words-dev.tsv"), word => single.Listen([.. word.Samples, .. new float[Timing.SampleRate]]));
        words.Values.AddRange(
            heard.SelectMany(results => results)
                .Where(result => result.IsAccepted)
                .Select(result => (result.DecidedAt - result.End).TotalMilliseconds));

        var spoken = orders.Zip(ours).Where(pair => pair.Second is not null && IsComplete(pair.Second)).Take(LiveOrders);
        var (mouthToEar, startUp, megabytes) = await ThroughPulseAudioAsync(
        [
            .. spoken.Select(pair => (pair.First.Samples, pair.Second!)),
        ]);
        Console.WriteLine($"\n{Sample.Heading}");
        foreach (var sample in (Sample[])[complete, words, open, peer, mouthToEar, startUp])
            Console.WriteLine(sample);
        Console.WriteLine($"\nPeak memory of readback listen: {megabytes} MB");
        Report.Distributions("latency.png", [complete, mouthToEar, open, peer]);
    }

    /// <summary>Nothing can follow an order that has both milk and sugar.</summary>
    private static bool IsComplete(VoiceCommand order) =>
        order.Slots.ContainsKey("milkAmount") && order.Slots.ContainsKey("sugarAmount");

    private static async Task<(Sample MouthToEar, Sample StartUp, long Megabytes)> ThroughPulseAudioAsync(
        (float[] Samples, VoiceCommand Result)[] orders)
    {
        Sample mouthToEar = new("Last word to first sound, through PulseAudio"), startUp = new("Start to listening");
        using var room = new PulseRoom();
        for (var i = 0; i < 7; i++)
            (await StartAsync()).Dispose();

        using var tool = await StartAsync();
        foreach (var (samples, result) in orders)
        {
            // The order is cut at the end of its last word, so that the room's last sound marks that instant.
            var speech =
                samples[Timing.Samples(Math.Max(0, result.Start.TotalSeconds - 0.3))..Timing.Samples(result.End.TotalSeconds)];

            // A loop in use has mostly been idle before an order.
            await Task.Delay(TimeSpan.FromSeconds(4));
            var (air, speaker) = await room.RecordAsync(
                () => Task.Run(() => room.Play([.. new float[Timing.SampleRate], .. speech, .. new float[Timing.SampleRate]])));
            var lastWord = Array.FindLastIndex(air, sample => Math.Abs(sample) > 1e-4f);
            if (Array.FindIndex(speaker, lastWord, sample => Math.Abs(sample) > 0.003f) is >= 0 and var firstSound)
                mouthToEar.Values.Add(Timing.Duration(firstSound - lastWord).TotalMilliseconds);
        }

        tool.Process.Refresh();
        Console.Error.WriteLine(
            $"{tool.Output.Count(line => Soak.AnswerOf(line) is not null)} of {orders.Length} live orders were accepted");
        return (mouthToEar, startUp, tool.Process.PeakWorkingSet64 >> 20);

        async Task<RunningTool> StartAsync()
        {
            var start = Stopwatch.GetTimestamp();
            var started = new RunningTool(room.Environment, ["listen", "--json", .. DevData.ToolArguments]);
            await started.UntilItSaysAsync("listening");
            startUp.AddSince(start);
            return started;
        }
    }
}
