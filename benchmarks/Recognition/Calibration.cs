using MathNet.Numerics.LinearAlgebra;

namespace Readback.Benchmarks;

/// <summary>
/// Fits the weights of <see cref="Confidence"/>, and checks the shipped ones on other mixtures of the same speech.
/// </summary>
internal static class Calibration
{
    /// <summary>A false command is taken to be this much worse than a missed one.</summary>
    private const int FalseCommandWeight = 6;

    public static void Run()
    {
        var (words, digits) = (DevData.Load("words-dev.tsv"), DevData.TelephoneDigitStrings());
        var (talk, noise) = (Rejection.Talk(), Rejection.NoiseAlone());
        List<Guess> spoken =
        [
            .. Guesses("coffee", DevData.OrdersInNoise(6)), .. Guesses("words", words), .. InNoise(words, digits, turn: 1),
        ];
        List<Guess> other =
        [
            .. Guesses("coffee", [.. talk, .. noise, .. Rejection.HalfOrders()]), .. Guesses("words", [.. talk, .. noise]),
        ];

        var commands = spoken.Where(guess => guess.IsRight).Select(guess => (Confidence.CommandEvidence(guess.Path), true));
        var strays = other.SelectMany(
            guess => Enumerable.Repeat((Confidence.CommandEvidence(guess.Path), false), FalseCommandWeight));
        Fit("CommandWeights", [.. commands, .. strays]);
        var accepted = spoken.FindAll(guess => guess.Result.IsAccepted);
        Fit("ExactWeights", [.. accepted.Select(guess => (Confidence.ExactEvidence(guess.Path), guess.IsRight))]);
        Fit(
            "WordWeights",
            [.. accepted.SelectMany(WordsOf).Select(word => (Confidence.WordEvidence(word.Evidence), word.IsRight))]);

        List<Guess> fresh = [.. Guesses("coffee", DevData.OrdersInNoise(9)), .. InNoise(words, digits, turn: 3)];
        fresh.RemoveAll(guess => !guess.Result.IsAccepted);
        Reliability("Command", [.. fresh.Select(guess => (guess.Result.Confidence, guess.IsRight))]);
        Reliability("Word", [.. fresh.SelectMany(WordsOf).Select(word => (word.Confidence, word.IsRight))]);
    }

    private static IEnumerable<Guess> InNoise(TestCase[] words, TestCase[] digits, int turn) =>
        Guesses("words", NoiseMixer.Mix(words, DevData.Noises, 5, SnrMeasure.Mean, turn))
            .Concat(Guesses("digits", NoiseMixer.Mix(digits, DevData.Noises, 8, SnrMeasure.Mean, turn)));

    private static IEnumerable<Guess> Guesses(string grammar, TestCase[] tests)
    {
        var evaluator = new Evaluator(DevData.Grammar(grammar), new RecognizerOptions());
        return
            from heard in tests.Zip(Cores.Map(tests, test => evaluator.Listen(test.Samples)))
            from result in heard.Second
            where result.Evidence is not null
            select new Guess(heard.First, result);
    }

    /// <summary>Words can be judged one by one where there is a transcript of the same length.</summary>
    private static IEnumerable<(WordHypothesis Evidence, float Confidence, bool IsRight)> WordsOf(Guess guess) =>
        Utterance.WordsOf(guess.Test.Truth.Text) is var truth && truth.Length == guess.Path.Words.Count
            ? guess.Path.Words.Select((word, i) => (word, guess.Result.Words[i].Confidence, word.Text == truth[i]))
            : [];

    /// <summary>Logistic regression by Newton's method, with a slight pull toward zero.</summary>
    private static void Fit(string name, (float[] Evidence, bool IsTrue)[] cases)
    {
        var x = Matrix<double>.Build.Dense(cases.Length, cases[0].Evidence.Length, (row, column) => cases[row].Evidence[column]);
        var y = Vector<double>.Build.Dense(cases.Length, row => cases[row].IsTrue ? 1 : 0);
        var weights = Vector<double>.Build.Dense(x.ColumnCount);
        for (var step = 0; step < 30; step++)
        {
            var p = (x * weights).Map(odds => 1 / (1 + Math.Exp(-odds)));
            var curvature = x.TransposeThisAndMultiply(x.MapIndexed((row, _, value) => value * p[row] * (1 - p[row])))
                + Matrix<double>.Build.DenseIdentity(x.ColumnCount);
            weights += curvature.Solve(x.TransposeThisAndMultiply(y - p) - weights);
        }

        Console.WriteLine(
            $"{name} = [{string.Join(", ", weights.Select(weight => $"{weight:F2}f"))}]  ({y.Sum()} true of {cases.Length})");
    }

    private static void Reliability(string what, (float Confidence, bool IsRight)[] cases)
    {
        float[] edges = [0, 0.5f, 0.7f, 0.9f, 0.97f, 1.01f];
        Report.Table($"{what} confidence", "Count", "Mean confidence (%)", "Right (%)");
        foreach (var (low, high) in edges.Zip(edges[1..]))
        {
            if (Array.FindAll(cases, one => one.Confidence >= low && one.Confidence < high) is { Length: > 0 } bin)
                Report.Row(
                    $"{low} to {Math.Min(high, 1)}",
                    $"{bin.Length}",
                    Report.Percent(bin.Average(one => one.Confidence)),
                    Report.Percent(bin.Average(one => one.IsRight ? 1 : 0)));
        }
    }

    private sealed record Guess(TestCase Test, VoiceCommand Result)
    {
        public Hypothesis Path => Result.Evidence!;

        public bool IsRight => Test.Judge([new Answer(Result.Text, Result.Intent, Result.Slots)]).Right == 1;
    }
}
