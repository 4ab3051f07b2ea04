using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What the rescorer makes of a hypothesis, in nats.</summary>
/// <param name="Words">Each word's log-probability. A word that it cannot judge has none.</param>
/// <param name="Ending">That of nothing more being said.</param>
internal sealed record RescoredHypothesis(Hypothesis Hypothesis, float?[] Words, float? Ending)
{
    public float? Total => Words.Contains(null) ? null : Words.Sum() + Ending;

    public float? ScoreOf(WordHypothesis word) => Words[Array.IndexOf(Hypothesis.Words, word)];
}

/// <summary>Puts hypotheses to an <see cref="IRescorer"/>. It remembers its last answers, so it can be asked ahead.</summary>
internal sealed class HypothesisRescorer(IRescorer rescorer, AcousticHistory history)
{
    /// <summary>Words that the grammar lacks are often just before a command, and the rescorer must hear them.</summary>
    private const int LeadInFrames = 50;

    /// <summary>There is always this much audio past the last word by the end of the shortest wait.</summary>
    private const int LeadOutFrames = 13;

    private readonly Dictionary<string, float[]> answers = [];
    private readonly Dictionary<string, string?> continuations = [];
    private FrameSpan asked;

    /// <summary>Null if it has no opinion. It cannot follow a text through garbage, so it hears only what comes before.</summary>
    /// <param name="limits">The frames that the hypotheses have to account for.</param>
    public RescoredHypothesis[]? Score(Hypothesis[] hypotheses, Lexicon lexicon, FrameSpan limits)
    {
        var heard = Array.ConvertAll(hypotheses, one => one.WordsBeforeGarbage());
        if (heard.Any(words => words is [] || words[0].Start < history.Start))
            return null;
        var isOpenEnded = heard[0].Length < hypotheses[0].Words.Length;
        var (start, end) = (heard.Min(words => words[0].Start), heard.Max(words => words[^1].End));
        var frames = new FrameSpan(
            Math.Max(start - LeadInFrames, Math.Min(limits.Start, start)), end + (limits.End > end ? LeadOutFrames : 0));
        var forms =
            Array.ConvertAll(heard, words => WrittenForms.Of(Array.ConvertAll(words, word => Lexicon.Unjoined(word.Text))));
        return Ask(frames, forms.SelectMany(some => some)) ? [.. hypotheses.Zip(forms, Describe)] : null;

        RescoredHypothesis Describe(Hypothesis hypothesis, WrittenToken[][] ways)
        {
            var (form, scores) = ways.Select(way => (way, Scores: answers[KeyOf(way)])).MaxBy(scored => scored.Scores.Sum());
            float[] spoken = [.. form.SelectMany((word, i) => Enumerable.Repeat(scores[i] / word.Spoken, word.Spoken))];
            float?[] words =
                [.. hypothesis.Words.Select((word, i) => i < spoken.Length && IsEnglish(word) ? spoken[i] : (float?)null)];
            return new RescoredHypothesis(hypothesis, words, isOpenEnded ? null : scores[^1]);
        }

        // A language model would take "JDAM" for a mistake.
        bool IsEnglish(WordHypothesis word) => !lexicon.Overrides(word.Text) && Lexicon.English.Find(word.Text).Count > 0;
    }

    /// <summary>What it hears in the place of a word of a hypothesis that it has just scored.</summary>
    public string? HeardFor(WordHypothesis word, Hypothesis hypothesis)
    {
        string[] before = [.. hypothesis.Words.TakeWhile(other => other != word).Select(other => Lexicon.Unjoined(other.Text))];
        var key = string.Join('|', before);
        return continuations.GetValueOrDefault(key)
            ?? (continuations[key] = rescorer.WordAfter(history.Audio!.SamplesOf(asked), before));
    }

    /// <summary>By how many nats it prefers other words in one place of a hypothesis that it has just scored.</summary>
    public float? GainOf(string[] rival, Hypothesis hypothesis, WordHypothesis replaced)
    {
        var words = hypothesis.WordsBeforeGarbage();
        var place = Array.IndexOf(words, replaced);
        var texts = Array.ConvertAll(words, word => Lexicon.Unjoined(word.Text));
        var (own, other) = (WrittenForms.Of(texts), WrittenForms.Of([.. texts[..place], .. rival, .. texts[(place + 1)..]]));
        return Ask(asked, other) ? TotalOf(other) - TotalOf(own) : null;

        float TotalOf(WrittenToken[][] ways) => ways.Max(way => answers[KeyOf(way)].SkipLast(1).Sum());
    }

    /// <summary>For a new stream, whose frames have the same numbers.</summary>
    public void Reset()
    {
        answers.Clear();
        continuations.Clear();
    }

    private static string KeyOf(WrittenToken[] form) => string.Join('|', form.Select(word => word.Text));

    private bool Ask(FrameSpan frames, IEnumerable<WrittenToken[]> forms)
    {
        if (frames != asked)
            Reset();
        asked = frames;
        WrittenToken[][] unknown = [.. forms.DistinctBy(KeyOf).Where(form => !answers.ContainsKey(KeyOf(form)))];
        var texts = Array.ConvertAll(unknown, form => Array.ConvertAll(form, word => word.Text));
        if ((texts is [] ? [] : rescorer.Score(history.Audio!.SamplesOf(frames), texts)) is not { } scores)
            return false;
        foreach (var (i, form) in unknown.Index())
            answers[KeyOf(form)] = scores[i];
        return true;
    }
}
