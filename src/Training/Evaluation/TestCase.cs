using Readback.Modeling;

namespace Readback.Training;

/// <summary>What a recogniser accepted: the words and, if it has them, the intent and slots.</summary>
internal sealed record Answer(string Text, string Intent, IReadOnlyDictionary<string, string> Slots);

/// <summary>How one or more tests went.</summary>
internal readonly record struct Score(int Tests, int Right, int Words, int WordErrors)
{
    public double Accuracy => (double)Right / Tests;

    /// <summary>One less the word error rate; null if the tests have slots and no words.</summary>
    public double? WordAccuracy => Words == 0 ? null : 1 - (double)WordErrors / Words;

    public static Score Sum(IEnumerable<Score> scores) => scores.Aggregate(default(Score), (a, b) =>
        new Score(a.Tests + b.Tests, a.Right + b.Right, a.Words + b.Words, a.WordErrors + b.WordErrors));
}

/// <summary>Audio, with what should be recognised in it: a transcript, or an intent and slots.</summary>
internal sealed record TestCase(string Name, float[] Samples, Answer Truth)
{
    public bool HasTranscript => Truth.Intent.Length == 0;

    /// <summary>Reads a manifest, or lines of JSON with <c>audio</c>, <c>intent</c> and <c>slots</c>.</summary>
    /// <param name="skip">Is told of each recording that cannot be read.</param>
    public static TestCase[] LoadAll(string path, Action<ReadbackException> skip) => Array.ConvertAll(
        new TestFile(path, grammar: null, wakePhrase: null).Read(skip),
        test => test.Expected is { } meaning
            ? new TestCase(test.Name, test.Audio(), new Answer("", meaning.Intent, meaning.Slots))
            : Transcribed(test.Name, test.Audio(), test.Transcript ?? ""));

    public static TestCase Transcribed(string name, float[] samples, string text) =>
        new(name, samples, new Answer(text, "", new Dictionary<string, string>()));

    /// <summary>A transcript is compared with all the accepted words. An intent and slots must be the only answer.</summary>
    public Score Judge(IReadOnlyList<Answer> answers)
    {
        if (!HasTranscript)
        {
            var isRight = answers is [var only] && only.Intent == Truth.Intent
                && only.Slots.Count == Truth.Slots.Count && !only.Slots.Except(Truth.Slots).Any();
            return new Score(1, isRight ? 1 : 0, 0, 0);
        }

        var words = Spelling.WordsOf(Truth.Text);
        var errors = EditDistance.Between(words, [.. answers.SelectMany(answer => Spelling.WordsOf(answer.Text))]);
        return new Score(1, errors == 0 ? 1 : 0, words.Length, errors);
    }
}
