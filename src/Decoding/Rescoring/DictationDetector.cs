namespace Readback.Decoding;

/// <summary>
/// Finds when a speaker has said the words that open a dictation, such as "take a note". They are verified at once, because the
/// first pass then waits out long pauses and listens for nothing else.
/// </summary>
internal sealed class DictationDetector(AcousticHistory history, UtteranceVerifier verifier)
{
    /// <summary>Until the leading path is this far past the opening, its last word may yet turn out to go on.</summary>
    private const int SettleFrames = 6;

    private int lastWords;
    private long openingEnd;

    /// <summary>Looks at the first pass after a frame. Returns where the dictation began, if one is under way.</summary>
    /// <param name="contextStart">Speech before this frame is accounted for.</param>
    public long? Observe(GrammarDecoder firstPass, long contextStart)
    {
        if (firstPass.IsDictating)
            return openingEnd;
        if (!firstPass.IsAtDictation)
        {
            lastWords = 0;
            return null;
        }

        if (firstPass.Leader.Words != lastWords)
            Consider(firstPass, contextStart);

        // An opening that was in doubt must not pass by growing too old to be verified.
        else if (history.End - openingEnd > Transcriber.MaxPieceFrames / 2 && openingEnd > 0)
            firstPass.Reset(history.End);
        return null;
    }

    private void Consider(GrammarDecoder firstPass, long contextStart)
    {
        var opening = firstPass.LeadingHypothesis().WordsBeforeGarbage();
        openingEnd = opening.LastOrDefault(word => !word.IsCourtesy)?.End ?? 0;
        if (history.End - openingEnd < SettleFrames)
            return;
        lastWords = firstPass.Leader.Words;
        firstPass.IsDictating = openingEnd > 0 && verifier.AcceptsOpening(Hypothesis.Of(opening), contextStart);
    }
}
