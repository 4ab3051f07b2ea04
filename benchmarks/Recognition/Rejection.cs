using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>How often what nobody said is obeyed, beside PocketSphinx.</summary>
internal static class Rejection
{
    public const string WakePhrases = "public <wake> = alexa | computer | jarvis | smart mirror | view glass;";

    private const float Sure = 0.9f;

    public static TestCase[] Talk() => DevData.Load("read-dev.tsv");

    /// <summary>Adults of any accent, on their own microphones.</summary>
    public static TestCase[] Sentences() => [.. DevData.Load("crowd-dev.tsv"), .. DevData.Load("accent-dev.tsv")];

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
        var evaluator = new Evaluator(DevData.Grammar("coffee"), DevData.Options);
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
        var sentences = Sentences();
        Report.Table("Near misses", "Count", "Obeyed (%)", $"At a confidence of {Sure} or more (%)");
        MissRow("Orders with one value that the grammar lacks", NearMisses.OrdersWithUnlistedValue(DevData.Orders));
        MissRow("Sentences with one word that is not among a slot's 20", NearMisses.SentencesWithSlot(sentences, holdsIt: false));
        MissRow("Sentences with \"impossible\" or the like, for \"possible\"", NearMisses.SentencesWithOpposite(AllSentences()));
        MissRow("Sentences of which the grammar holds only the end", NearMisses.SentenceEnds(sentences));
        MissRow("Sentences of which the grammar holds only the beginning", NearMisses.SentenceBeginnings(sentences));
        MissRow("Sentences that stop one short word before the grammar does", NearMisses.SentencesCutShort(sentences));
        var zeros = DevData.Load("digits-dev.tsv").Where(test => test.Truth.Text == "zero");
        MissRow("A lone \"zero\", for two digits", GrammarTest.All(zeros, "public <pair> = (<digit> <digit>) {number};"));
        MissRow("Orders cut off before the drink", GrammarTest.All(HalfOrders(), DevData.Jsgf("coffee")));

        var rivals = RivalTable.Listen(DevData.Options);
        Report.Table("Phrases that sound like commands", "Count", "Right", "Opposites obeyed");
        Report.Row(
            "Synthetic", $"{rivals.Length}", $"{rivals.Count(one => one.IsRight)}", $"{rivals.Count(one => one.IsReversed)}");

        Report.Table("False commands", "Grammar", "Minutes", "Count", "An hour");
        TestCase[] talk = [.. Talk(), .. sentences, .. DevData.Orders];
        FalseRow("Talk", "eight words", DevData.Jsgf("words"), talk);
        FalseRow("Talk", "five wake phrases", WakePhrases, talk);
        FalseRow("Talk, orders apart", "coffee", DevData.Jsgf("coffee"), talk[..^DevData.Orders.Length]);
        FalseRow("Noise, coughs, clatter and music", "eight words", DevData.Jsgf("words"), NoiseAlone());
        FalseRow("Close household clatter", "eight words", DevData.Jsgf("words"), Clatter());

        Report.Table("Two orders a quarter of a second apart", "Pairs", "Both right (%)");
        Report.Row("Clean", $"{DevData.Orders.Length - 1}", Report.Percent(BothRight(DevData.Orders)));
    }

    /// <summary>The same for PocketSphinx, where it can be had from one grammar for many recordings.</summary>
    public static void RunPeer()
    {
        Report.Table("PocketSphinx", "Count", "Obeyed");
        var obeyed = NearMisses.OrdersWithUnlistedValue(DevData.Orders).GroupBy(one => one.Jsgf, one => one.Test)
            .SelectMany(tests => PocketSphinx.Accepted(tests.Key, [.. tests])).ToList();
        Report.Row(
            "Orders with one value that the grammar lacks (%)",
            $"{obeyed.Count}",
            Report.Percent(obeyed.Average(answers => answers.Length > 0 ? 1 : 0)));
        foreach (var (grammar, tests) in new[] { ("coffee", Talk()), ("words", Talk()) })
        {
            var count = Contender.Peer.Run(grammar, tests).Answers.Sum(answers => answers.Length);
            Report.Row($"False commands an hour in read speech, {grammar}", $"{count}", $"{count / DevData.Hours(tests):F0}");
        }
    }

    private static TestCase[] AllSentences() =>
    [
        .. from name in (string[])["read", "crowd", "accent", "children", "voice", "male-voice"]
           from test in DevData.Load($"{name}-dev.tsv")
           select test,
    ];

    /// <summary>Generated, like some of the training noise but from other seeds, in rooms that training did not use.</summary>
    private static TestCase[] Clatter()
    {
        var rooms = DevData.Rooms();
        return Cores.Map([.. Enumerable.Range(9100, 90)], seed =>
        {
            var random = new Random(seed);
            var length = 20 * Timing.SampleRate;
            var sound = seed % 3 == 0 ? SyntheticNoise.Clatter(random, length) : SyntheticNoise.Household(random, length);
            sound = Robustness.Reverberate(sound, random.Pick(rooms));
            TensorPrimitives.MultiplyAdd<float>(SyntheticNoise.Coloured(random, sound.Length), 0.02f, sound, sound);
            TensorPrimitives.Multiply<float>(sound, 0.02f, sound);
            return TestCase.Transcribed("clatter", sound, "");
        });
    }

    private static double BothRight(TestCase[] orders)
    {
        var seconds = orders[1..];
        var pairs = orders.Zip(
            seconds, (first, second) => first with { Samples = NearMisses.InOneBreath(first.Samples, second.Samples) });
        return GrammarTest.Listen(GrammarTest.All(pairs, DevData.Jsgf("coffee"))).Zip(seconds, AreRight)
            .Average(are => are ? 1 : 0);

        static bool AreRight(GrammarTest.Transcript heard, TestCase second) =>
            Evaluator.Accepted(heard.Results) is [var one, var other]
            && heard.Test.Judge([one]).Right == 1 && second.Judge([other]).Right == 1;
    }

    private static void MissRow(string name, GrammarTest[] tests)
    {
        var heard = GrammarTest.Listen(tests);
        Report.Row(
            name,
            $"{tests.Length}",
            Report.Percent(heard.Average(one => one.IsObeyed ? 1 : 0)),
            Report.Percent(
                heard.Average(one => one.Results.Exists(result => result is { IsAccepted: true, Confidence: >= Sure }) ? 1 : 0)));
    }

    /// <summary>A command whose words were all that was said is no false one.</summary>
    private static void FalseRow(string name, string grammar, string jsgf, TestCase[] tests)
    {
        var count = GrammarTest.Listen(GrammarTest.All(tests, jsgf))
            .Sum(heard => heard.Results.Count(result => result.IsAccepted && result.Text != heard.Test.Truth.Text));
        Report.Row(name, grammar, $"{60 * DevData.Hours(tests):F0}", $"{count}", $"{count / DevData.Hours(tests):F1}");
    }
}
