namespace Readback.Benchmarks;

/// <summary>How often what is no command is taken for one, beside PocketSphinx.</summary>
internal static class Rejection
{
    public static TestCase[] Talk() => DevData.Load("read-dev.tsv");

    /// <summary>The recorded noises, and two minutes each of generated engine, coughs, clatter and music.</summary>
    public static TestCase[] NoiseAlone()
    {
        Func<Random, int, float[]>[] kinds =
        [
            SyntheticNoise.Jet, SyntheticNoise.Coughs, SyntheticNoise.Clatter, SyntheticNoise.Music,
        ];
        var generated = from kind in kinds
                        from seed in Enumerable.Range(0, 8)
                        select kind(new Random(9000 + seed), 15 * Timing.SampleRate).Select(x => 0.03f * x).ToArray();
        return [.. DevData.Noises.Concat(generated).Select(noise => TestCase.Transcribed("noise", noise, ""))];
    }

    /// <summary>Each order up to the start of its drink, where the recogniser places that.</summary>
    public static TestCase[] HalfOrders()
    {
        var evaluator = new Evaluator(DevData.Grammar("coffee"), new RecognizerOptions());
        return [.. Cores.Map(DevData.Orders, order =>
        {
            var drink = order.Truth.Slots["coffeeDrink"].Split(' ')[0];
            var word = evaluator.Listen(order.Samples)
                .SelectMany(result => result.Words)
                .FirstOrDefault(word => word.Text == drink);
            return word is null
                ? null
                : order with
                {
                    Samples =
                    [
                        .. order.Samples[..Timing.Samples(word.Start.TotalSeconds - 0.03)], .. new float[2 * Timing.SampleRate],
                    ],
                };
        }).OfType<TestCase>()];
    }

    public static void Run()
    {
        Report.Table("False commands", "Grammar", "Minutes", "Readback", "an hour", "PocketSphinx", "an hour");
        foreach (var (name, tests) in new[] { ("Read speech", Talk()), ("Noise, coughs, clatter and music", NoiseAlone()) })
        {
            Row(name, "coffee", tests);
            Row(name, "words", tests);
        }

        var halves = HalfOrders();
        Row($"{halves.Length} orders cut off before the drink", "coffee", halves);
    }

    private static void Row(string name, string grammar, TestCase[] tests)
    {
        Contender[] contenders = [Contender.Default, Contender.Peer];
        var counts = contenders.Select(contender => contender.Run(grammar, tests).Answers.Sum(answers => answers.Length));
        Report.Row(
        [
            name,
            grammar,
            $"{60 * DevData.Hours(tests):F0}",
            .. counts.SelectMany(count => new[] { $"{count}", $"{count / DevData.Hours(tests):F0}" }),
        ]);
    }
}
