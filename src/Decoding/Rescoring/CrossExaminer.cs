using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// A rescorer gives a word a low score when another was said there, when one came before it, and when it merely mishears. To tell
/// these apart it is asked what it heard, and both listeners then score that word.
/// </summary>
/// <param name="limits">The frames that the hypothesis has to account for.</param>
internal sealed class CrossExaminer(HypothesisRescorer rescorer, WordMeasurer measurer, Grammar grammar, FrameSpan limits)
{
    /// <param name="hypothesis">One that the rescorer has just scored.</param>
    public Objection ObjectionTo(WordHypothesis word, Hypothesis hypothesis)
    {
        if (rescorer.HeardFor(word, hypothesis) is not { } heard)
            return Objection.None;
        var (own, place) = (Lexicon.Unjoined(word.Text), Array.IndexOf(hypothesis.Words, word));
        if (heard == hypothesis.Words.ElementAtOrDefault(place + 1)?.Text || !Lexicon.English.CanPronounce(heard))
            return new Objection(ObjectionKind.Omitted);
        Phone[][] ways = [.. Lexicon.English.Pronounce(heard).Select(Phoneme.PhonesOf)];
        if (Wording.AreSame(heard, own) || ways.Any(TimedWord.Of(word).Phones.SequenceEqual))
            return new Objection(ObjectionKind.SameWord);

        var instead = rescorer.GainOf([heard], hypothesis, word) ?? 0;
        var before = word.IsCourtesy ? float.MinValue : rescorer.GainOf([heard, own], hypothesis, word) ?? 0;
        var isInserted = before > instead;
        var kind = !isInserted && !word.IsCourtesy ? ObjectionKind.OtherWord
            : Articles.Include(heard) || IsCourtesy(heard) ? ObjectionKind.HarmlessWord
            : ObjectionKind.ExtraWord;
        var acousticGains = ways.Select(way => measurer.GainOf(way, isInserted, hypothesis.Words, place, limits));
        return new Objection(kind, heard, Math.Max(before, instead), acousticGains.Append(Scaling.MinGain).Max());
    }

    private bool IsCourtesy(string word) =>
        grammar.Courtesies.States[0].Arcs.Any(arc => arc.Word == word && grammar.Courtesies.States[arc.To].IsFinal);
}
