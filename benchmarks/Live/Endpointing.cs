using MathNet.Numerics.Statistics;

namespace Readback.Benchmarks;

/// <summary>The delay after a command that could go on, and how many are cut off, beside a fixed wait of half a second.</summary>
internal static class Endpointing
{
    private static readonly TimeSpan MinPause = TimeSpan.FromSeconds(0.2);

    /// <summary>It hears every utterance whole, and so shows where each really ends.</summary>
    private static readonly RecognizerOptions Patient = WithFixedWait(2);

    private static readonly RecognizerOptions Fixed = WithFixedWait(0.5);

    public static void Run()
    {
        var (coffee, digits) = (DevData.Grammar("coffee"), DevData.Grammar("digits"));
        Report.Table("Speech", "Count", "Median delay (ms)", "p95", "Cut off", "Waiting 0.5 s: median delay (ms)", "Cut off");
        Row("Orders", DevData.Orders.Select(order => Trial.Of(coffee, order)));
        Row("Orders in noise at 12 dB", DevData.OrdersInNoise(12).Select(order => Trial.Of(coffee, order)));
        Row("Orders in one stream", DevData.Orders.Select(order => Trial.Of(coffee, order)), inOneStream: true);
        Row("Digit strings", DevData.WideDigitStrings().Select(test => Trial.Of(digits, test)));
        Row("Sentences that could end at a pause", Cores.Map(DevData.Load("crowd-dev.tsv"), EndingAtItsPause));
        Row("The same by learners", Cores.Map(DevData.Load("accent-dev.tsv"), EndingAtItsPause));
    }

    private static RecognizerOptions WithFixedWait(double seconds) =>
        DevData.Options with { Waits = new Waits { Extendable = TimeSpan.FromSeconds(seconds) } };

    /// <summary>The worst case: all that follows the sentence's longest pause is optional.</summary>
    private static Trial? EndingAtItsPause(TestCase test)
    {
        var words = Spelling.WordsOf(test.Truth.Text);
        var trial = Trial.Of(Grammar.Parse($"public <s> = {string.Join(' ', words)};"), test);
        if (trial?.Whole.Words is not [_, _, ..] said || said.Count != words.Length)
            return null;
        var (before, pause) = said.Zip(said.Skip(1), (word, next) => next.Start - word.End).Index().MaxBy(gap => gap.Item);
        var (head, tail) = (string.Join(' ', words[..(before + 1)]), string.Join(' ', words[(before + 1)..]));
        return pause < MinPause ? null : trial with { Grammar = Grammar.Parse($"public <s> = {head} [{tail}];") };
    }

    private static void Row(string name, IEnumerable<Trial?> candidates, bool inOneStream = false)
    {
        Trial[] trials = [.. candidates.OfType<Trial>()];
        var (delays, cutOff) = Measure(trials, DevData.Options, inOneStream);
        var (fixedDelays, fixedCutOff) = Measure(trials, Fixed, inOneStream);
        string[] adaptive = [Ms(delays.Median()), Ms(delays.Percentile(95)), $"{cutOff}"];
        Report.Row([name, $"{trials.Length}", .. adaptive, Ms(fixedDelays.Median()), $"{fixedCutOff}"]);

        static string Ms(double delay) => double.IsNaN(delay) ? "" : $"{delay:F0}";
    }

    /// <summary>A trial is cut off if a command is accepted before its last word has ended.</summary>
    private static (List<double> Delays, int CutOff) Measure(Trial[] trials, RecognizerOptions options, bool inOneStream)
    {
        var (delays, cutOff, start) = (new List<double>(), 0, TimeSpan.Zero);
        var stream = inOneStream ? new Recognizer(trials[0].Grammar, options) : null;
        foreach (var (grammar, samples, whole) in trials)
        {
            var result = (stream ?? new Recognizer(grammar, options)).Process(samples).FirstOrDefault(one => one.IsAccepted);
            if (result?.DecidedAt < start + whole.End)
                cutOff++;
            else if (result is not null && CouldGoOn(grammar, result))
                delays.Add((result.DecidedAt - result.End).TotalMilliseconds);
            start += inOneStream ? Timing.Duration(samples.Length) : TimeSpan.Zero;
        }

        return (delays, cutOff);
    }

    private static bool CouldGoOn(Grammar grammar, VoiceCommand command)
    {
        var states = grammar.Words.States;
        var last = command.Words.Aggregate(states[0], (state, word) => states[state.Arcs.First(arc => arc.Word == word.Text).To]);
        return last.Arcs.Length > 0;
    }

    /// <param name="Whole">What a patient recogniser accepts.</param>
    private sealed record Trial(Grammar Grammar, float[] Samples, VoiceCommand Whole)
    {
        public static Trial? Of(Grammar grammar, TestCase test)
        {
            float[] samples = [.. test.Samples, .. new float[Timing.SampleRate]];
            var whole = new Evaluator(grammar, Patient).Listen(samples).Find(result => result.IsAccepted);
            return whole is null ? null : new Trial(grammar, samples, whole);
        }
    }
}
