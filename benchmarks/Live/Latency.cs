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

        float[][] spoken =
        [
            .. orders.Zip(ours).Where(pair => pair.Second is not null && IsComplete(pair.Second)).Take(LiveOrders)
                .Select(pair => UpToLastWord(pair.First.Samples, pair.Second!)),
        ];
        var (delays, startUp) = await ThroughPulseAudioAsync(spoken, DevData.ToolArguments);
        Sample mouthToEar = new("Last word to first sound, through PulseAudio"), added = new("Of that, for the rescorer");
        mouthToEar.Values.AddRange(delays.OfType<double>());
        if (DevData.Options.Rescorer is not null)
        {
            var (unaided, _) = await ThroughPulseAudioAsync(spoken, DevData.ToolArgumentsFor(isRescored: false));
            added.Values.AddRange(delays.Zip(unaided, (with, without) => with - without).OfType<double>());
        }

        Console.WriteLine($"\n{Sample.Heading}");
        Sample[] samples = [complete, words, open, peer, mouthToEar, added, startUp];
        foreach (var sample in samples.Where(one => one.Values.Count > 0))
            Console.WriteLine(sample);
        Report.Distributions("latency.png", [complete, mouthToEar, open, peer]);
    }

    /// <summary>The room's last sound then marks the end of the last word.</summary>
    private static float[] UpToLastWord(float[] samples, VoiceCommand order) =>
        samples[Timing.Samples(Math.Max(0, order.Start.TotalSeconds - 0.3))..Timing.Samples(order.End.TotalSeconds)];

    /// <summary>Nothing can follow an order that has both milk and sugar.</summary>
    private static bool IsComplete(VoiceCommand order) =>
        order.Slots.ContainsKey("milkAmount") && order.Slots.ContainsKey("sugarAmount");

    /// <summary>An order that gets no reply has no delay.</summary>
    private static async Task<(List<double?> Delays, Sample StartUp)> ThroughPulseAudioAsync(float[][] orders, string[] arguments)
    {
        var (delays, startUp) = (new List<double?>(), new Sample("Start to listening"));
        using var room = new PulseRoom();
        for (var i = 0; i < 7; i++)
            (await StartAsync()).Dispose();

        using var tool = await StartAsync();
        foreach (var speech in orders)
        {
            // A loop in use has mostly been idle before an order.
            await Task.Delay(TimeSpan.FromSeconds(4));
            var (air, speaker) = await room.RecordAsync(
                () => Task.Run(() => room.Play([.. new float[Timing.SampleRate], .. speech, .. new float[Timing.SampleRate]])));
            var lastWord = Array.FindLastIndex(air, sample => Math.Abs(sample) > 1e-4f);
            var firstSound = Array.FindIndex(speaker, lastWord, sample => Math.Abs(sample) > 0.003f);
            delays.Add(firstSound < 0 ? null : Timing.Duration(firstSound - lastWord).TotalMilliseconds);
        }

        Console.Error.WriteLine(
            $"{tool.Output.Count(line => Soak.AnswerOf(line) is not null)} of {orders.Length} live orders were accepted");
        return (delays, startUp);

        async Task<RunningTool> StartAsync()
        {
            var start = Stopwatch.GetTimestamp();
            var started = new RunningTool(room.Environment, ["listen", "--json", .. arguments]);
            await started.UntilItSaysAsync("listening");
            startUp.AddSince(start);
            return started;
        }
    }
}
