using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>A phone of a path, from one frame up to another.</summary>
internal readonly record struct PhoneSegment(Phone Phone, long Start, long End)
{
    /// <summary>How much better the path scored over it than the filler model did, by sound alone.</summary>
    public float Margin { get; init; }
}

/// <summary>One word of a path.</summary>
/// <param name="Command">How many commands of the path came before it.</param>
/// <param name="LogProbability">What the grammar gave it.</param>
internal sealed record WordHypothesis(string Text, UtteranceRole Role, int Command, PhoneSegment[] Phones, float LogProbability)
{
    /// <inheritdoc cref="PhoneSegment.Margin"/>
    public float Margin => Phones.Sum(phone => phone.Margin);

    public long Start => Phones[0].Start;

    public long End => Phones[^1].End;

    public int Frames => (int)(End - Start);

    public bool IsGarbage => Text == WordGraph.Garbage;

    public bool IsCourtesy => Role == UtteranceRole.Courtesy;

    public bool Overlaps(WordHypothesis other) => Start < other.End && other.Start < End;
}

/// <summary>A path through the decoding graph, as words: one or more commands, and what was said around them.</summary>
/// <param name="Margin">How much better it scored in all than the filler model did.</param>
internal sealed record Hypothesis(WordHypothesis[] Words, float Margin)
{
    /// <summary>How far it was behind the best path, which had not reached the end of a command.</summary>
    public float Deficit { get; init; }

    /// <summary>A command that was not finished may be completed past this frame, with words that no one said.</summary>
    public long SpeechEnd { get; init; } = long.MaxValue;

    public long Start => Words[0].Start;

    public long End => Words[^1].End;

    /// <summary>The words of each command, in order.</summary>
    public IEnumerable<WordHypothesis[]> Commands =>
        Words.Where(word => word.Role == UtteranceRole.Command).GroupBy(word => word.Command, (_, words) => words.ToArray());

    /// <summary>Its phones as a key, which homophones share.</summary>
    public string Sounds => string.Concat(Words.SelectMany(word => word.Phones, (_, phone) => (char)phone.Phone));

    /// <summary>Without the words that are mostly before a frame.</summary>
    public Hypothesis From(long frame) =>
        this with { Words = Array.FindAll(Words, word => word.Start + word.Frames / 2 >= frame) };

    /// <summary>All its words, if it has no garbage.</summary>
    public WordHypothesis[] WordsBeforeGarbage() => [.. Words.TakeWhile(word => !word.IsGarbage)];

    /// <summary>Some words by themselves, without the pauses between them.</summary>
    public static Hypothesis Of(WordHypothesis[] words) => new(words, words.Sum(word => word.Margin + word.LogProbability));

    public static Hypothesis Of(CommandGraph graph, List<Backpointer> path)
    {
        var words = new List<WordHypothesis>();
        var phones = new List<PhoneSegment>();
        var (firstNode, logProbability, command) = (0, 0f, 0);
        foreach (var (before, backpointer) in path.Zip(path.Skip(1)))
        {
            command += backpointer.Label == Backpointer.Reentry ? 1 : 0;
            if (backpointer.Label < 0)
                continue;
            var arc = graph.Triphones.ArcOfLabel(backpointer.Label);
            firstNode = phones.Count == 0 ? arc.From : firstNode;
            logProbability += arc.Score;
            var margin = (float)(backpointer.Score - before.Score) - arc.Score;
            phones.Add(new PhoneSegment(arc.Phoneme.Phone, before.Frame, backpointer.Frame) { Margin = margin });
            if (arc.Word is not null)
            {
                var role = graph.Utterances.RoleOf(firstNode, arc.To);
                Add(words, new WordHypothesis(arc.Word, role, command, [.. phones], logProbability));
            }

            if (arc.Word is not null || arc.IsSilence)
            {
                logProbability = 0;
                phones.Clear();
            }
        }

        graph.Utterances.JoinContinuations(words);
        return new Hypothesis([.. words], (float)(path[^1].Score - path[0].Score));
    }

    /// <summary>Garbage with pauses in it is one stretch.</summary>
    private static void Add(List<WordHypothesis> words, WordHypothesis word)
    {
        if (word.IsGarbage && words is [.., { IsGarbage: true } last] && last.Command == word.Command)
            words[^1] = last with { Phones = [.. last.Phones, .. word.Phones] };
        else
            words.Add(word);
    }
}
