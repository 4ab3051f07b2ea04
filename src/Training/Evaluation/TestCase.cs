using System.Text.Json;
using Readback.Dsp;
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
    private const int MaxBytes = 64 << 20;

    public bool HasTranscript => Truth.Intent.Length == 0;

    /// <summary>Reads a manifest, or lines of JSON with <c>audio</c>, <c>intent</c> and <c>slots</c>.</summary>
    /// <param name="skip">Is told of each recording that cannot be read.</param>
    public static TestCase[] LoadAll(string path, Action<ReadbackException> skip)
    {
        var text = InputFile.ReadText(path, MaxBytes);
        List<TestCase> listed = text.TrimStart().StartsWith('{')
            ? [.. from line in text.Split('\n').Index()
                  where !string.IsNullOrWhiteSpace(line.Item)
                  select FromJson(path, line.Index + 1, line.Item)]
            : [.. Manifest.Read(path).Select(row => Transcribed(row.Audio, [], row.Text))];
        TestCase[] loaded = [.. Cores.Map(listed, test => test.WithAudio(skip)).OfType<TestCase>()];
        return loaded.Length > 0 ? loaded : throw new ReadbackException($"{path}: none of its recordings can be read");
    }

    public static TestCase Transcribed(string name, float[] samples, string text) =>
        new(name, samples, new Answer(text, "", new Dictionary<string, string>()));

    /// <summary>
    /// A transcript is compared with all the accepted words; an intent and slots with the first accepted command.
    /// </summary>
    public Score Judge(IReadOnlyList<Answer> answers)
    {
        if (!HasTranscript)
        {
            var isRight = answers is [var first, ..] && first.Intent == Truth.Intent
                && first.Slots.Count == Truth.Slots.Count && !first.Slots.Except(Truth.Slots).Any();
            return new Score(1, isRight ? 1 : 0, 0, 0);
        }

        var words = Utterance.WordsOf(Truth.Text);
        var errors = EditDistance.Between(words, [.. answers.SelectMany(answer => Utterance.WordsOf(answer.Text))]);
        return new Score(1, errors == 0 ? 1 : 0, words.Length, errors);
    }

    private static TestCase FromJson(string path, int line, string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var row = document.RootElement;
            var (audio, intent) = (row.GetProperty("audio").ToString(), row.GetProperty("intent").ToString());
            var slots = row.GetProperty("slots")
                .EnumerateObject()
                .ToDictionary(slot => slot.Name, slot => slot.Value.ToString().Trim());
            return new TestCase(Table.Resolve(path, audio), [], new Answer("", intent, slots));
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException)
        {
            throw new ReadbackException($"{path}:{line}: expected a JSON object with audio, intent and slots", error);
        }
    }

    private TestCase? WithAudio(Action<ReadbackException> skip)
    {
        try
        {
            return this with { Samples = AudioReader.ReadAll(Name) };
        }
        catch (ReadbackException error)
        {
            skip(error);
            return null;
        }
    }
}
