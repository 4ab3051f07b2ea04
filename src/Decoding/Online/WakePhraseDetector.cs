using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>
/// Tells of the wake phrase as soon as it has been said, once each time. It is verified as a command of its own would be, except
/// that speech may follow it. Whether a command is obeyed never depends on this.
/// </summary>
internal sealed class WakePhraseDetector(AcousticHistory history, AcousticModel model, RecognizerOptions options)
{
    /// <summary>Until the leading path is this far past the phrase, its last word may yet turn out to go on.</summary>
    private const int SettleFrames = 8;

    private readonly UtteranceVerifier verifier = new(history, model, options);
    private readonly Queue<TimeSpan> untold = [];
    private long lastTriedEnd;
    private long lastHeardEnd;

    /// <summary>Looks at the first pass after a frame.</summary>
    /// <param name="contextStart">Speech before this frame is accounted for.</param>
    public void Observe(GrammarDecoder firstPass, long contextStart)
    {
        if (firstPass.WakePhraseEnd() is not { } end || end <= lastTriedEnd || history.End - end < SettleFrames)
            return;
        lastTriedEnd = end;
        if (NewPhraseIn(firstPass.LeadingHypothesis()) is [_, ..] words && IsVerified(words, contextStart))
            Tell(words);
    }

    /// <summary>The command has vouched for its wake phrase, even if that was in doubt by itself.</summary>
    public void ObserveAccepted(Hypothesis command)
    {
        if (NewPhraseIn(command) is [_, ..] words)
            Tell(words);
    }

    /// <inheritdoc cref="IDecoder.TryTakeWake"/>
    public bool TryTake(out TimeSpan end) => untold.TryDequeue(out end);

    public void Reset()
    {
        untold.Clear();
        (lastTriedEnd, lastHeardEnd) = (0, 0);
    }

    private WordHypothesis[] NewPhraseIn(Hypothesis path)
    {
        WordHypothesis[] words = [.. path.Words.TakeWhile(word => word.Role == UtteranceRole.Wake)];
        return words.Length > 0 && (words[0].Start + words[^1].End) / 2 > lastHeardEnd ? words : [];
    }

    private bool IsVerified(WordHypothesis[] words, long contextStart)
    {
        var asCommand = Array.ConvertAll(words, word => word with { Role = UtteranceRole.Command });
        return verifier.AcceptsOpening(new Hypothesis(asCommand, words.Sum(word => word.Margin)), contextStart);
    }

    private void Tell(WordHypothesis[] words)
    {
        lastHeardEnd = words[^1].End;
        untold.Enqueue(Timing.Duration(Timing.FirstSampleOf(lastHeardEnd)));
    }
}
