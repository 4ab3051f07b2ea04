namespace Readback.Benchmarks;

/// <summary>Whether the loop obeys its own voice, and whether it understands a person through it.</summary>
internal static class EchoTrials
{
    private const int Orders = 40;
    private const float Hiss = 1e-4f;

    public static void Run()
    {
        var (cockpit, coffee, rooms) = (CockpitAccuracy.Grammar(), DevData.Grammar("coffee"), DevData.Rooms());
        var (synthesizer, phrases) = (new Synthesizer(), new CockpitPhrases(new Random(2)));
        float[][] conversations =
        [
            .. Enumerable.Range(0, 9).Select(
                _ => Enumerable.Range(0, 6).SelectMany(_ => CockpitAccuracy.Padded(synthesizer.Speak(phrases.Next()))).ToArray()),
        ];
        var reply = synthesizer.Speak(
            string.Join(
                ", ", Enumerable.Repeat("give me a large dark roast latte with some cream, can i get a small iced mocha", 3)));

        Report.Table(
            "Echo",
            "Replies obeyed, of 54",
            "Conversations that interrupted themselves, of 9",
            $"Orders right over a reply that goes on, of {Orders}",
            "Interruption noticed after (ms): median",
            "p95");
        foreach (var (name, room, drift) in new (string, Func<int, float[]>, int)[]
        {
            ("Wired", _ => [1], 0),
            ("Through a room", i => rooms[i % rooms.Length], 0),
            ("A room, and clocks 100 ppm apart", i => rooms[i % rooms.Length], 100),
        })
        {
            var alone = Cores.Map(
                [.. conversations.Index()], item => new EchoRig(cockpit, room(item.Index), drift).Run(item.Item, [], Hiss));
            var over = Cores.Map([.. DevData.Orders.Take(Orders).Index()], item =>
                TalkOver(new EchoRig(coffee, room(item.Index), drift), reply, item.Item));
            var delays = new Sample(name);
            delays.Values.AddRange(over.Select(trial => trial.Delay));
            Report.Row(
                name,
                $"{alone.Sum(run => run.Commands.Count)}",
                $"{alone.Count(run => run.BargeInAt is not null)}",
                $"{over.Sum(trial => trial.Right)}",
                $"{delays.Quantile(0.5):F0}", $"{delays.Quantile(0.95):F0}");
        }
    }

    /// <summary>The person begins 1.5 s into the very first reply, and is as loud as its echo.</summary>
    private static (int Right, double Delay) TalkOver(EchoRig rig, float[] reply, TestCase order)
    {
        var start = Timing.Samples(1.5);
        var said = new Evaluator(DevData.Grammar("coffee"), new RecognizerOptions()).Listen(order.Samples)
            .MaxBy(result => result.Confidence)!;
        var speech = SyntheticNoise.Normalized(
            order.Samples[Timing.Samples(said.Start.TotalSeconds)..Math.Min(
                order.Samples.Length, Timing.Samples(said.End.TotalSeconds + 0.2))]);
        var gain = Decibels.ToAmplitude(Decibels.Level(reply));
        var (commands, bargeInAt) = rig.Run(
            reply[..Math.Min(reply.Length, start + speech.Length + Timing.SampleRate)],
            [.. new float[start], .. speech.Select(sample => gain * sample)],
            Hiss);
        return (
            order.Judge(Evaluator.Accepted(commands)).Right,
            bargeInAt is { } at ? Timing.Duration(at - start).TotalMilliseconds : double.PositiveInfinity);
    }
}
