using System.Diagnostics.CodeAnalysis;

namespace Readback.Decoding;

/// <summary>
/// Has each hypothesis of the first pass verified, and sees that all speech ends in a result: its commands, or one rejection
/// for each utterance.
/// </summary>
internal sealed class SecondPass(AcousticHistory history, AcousticModel model, RecognizerOptions options)
{
    /// <summary>Less speech than this is not reported, unless it has some chance of being a command.</summary>
    private const int MinSpeechFrames = 15;
    private const float MinReportedConfidence = 0.1f;

    /// <summary>Speech that no path accounts for is reported after this long a pause.</summary>
    private const int OtherSpeechWaitFrames = 50;

    /// <summary>Longer speech than this is talk, and is not searched again for the command that is closest to it.</summary>
    private const int MaxNearMissFrames = 600;

    /// <summary>What a search for speech that was found late needs to see before it.</summary>
    private const int LeadInFrames = 10;

    private readonly UtteranceVerifier verifier = new(history, model, options);
    private DictationDetector? dictation;
    private SpeechSegment unreported;
    private Verdict? closest;

    /// <summary>Speech before this frame is accounted for, and counts against no command.</summary>
    private long contextStart;
    private long? lastCommandEnd;
    private long brokenBreathEnd;

    /// <summary>Whether there is unreported speech, and a long enough pause after it.</summary>
    public bool IsSpeechOver => (unreported.Frames > 0 || closest is not null)
        && history.End - unreported.End >= OtherSpeechWaitFrames;

    /// <summary>The first frame that a result may yet come from.</summary>
    public long UndecidedFrom => Math.Max(contextStart, (unreported.Frames > 0 ? unreported.Start : history.End) - LeadInFrames);

    /// <inheritdoc cref="contextStart"/>
    public long ContextStart => contextStart;

    /// <summary>Counts the frame that has just joined the history.</summary>
    public void Observe(bool isSpeech) => unreported = isSpeech ? unreported.With(history.End - 1) : unreported;

    /// <summary>Gives a rescorer, after each frame, the work that need not wait for the end of the utterance.</summary>
    public void WorkAhead(GrammarDecoder firstPass, Grammar grammar)
    {
        if (verifier.Transcriber is not { } transcriber)
            return;
        var dictationStart = (dictation ??= new(history, verifier)).Observe(firstPass, contextStart);
        var isWanted = options.ExplainsRejections || grammar.DictationStates.Contains(0);
        transcriber.KeepUpWith(dictationStart ?? (isWanted ? UndecidedFrom : history.End));
        if (options.RescoresAhead && firstPass is { HasJustPaused: true, IsAtDictation: false, IsDictating: false })
            verifier.Verify(firstPass.WholeCommands(), grammar, contextStart);
    }

    /// <summary>Returns whether it accepted the hypothesis.</summary>
    public bool Judge(FirstPassResult ended, GrammarDecoder firstPass, Grammar grammar, ResultBuilder output)
    {
        var verdict = ended.NBest is [var best, ..] && !firstPass.LacksWakePhrase(best)
            ? verifier.Verify(ended.NBest, grammar, contextStart)
            : null;
        var reason = verdict?.Winner.Start < brokenBreathEnd ? RejectionReason.Interrupted : verdict?.Reason;
        if (reason == RejectionReason.None)
        {
            Accept(verdict!, ended.Reason, firstPass, output);
            return true;
        }

        if (reason is RejectionReason.Interrupted or RejectionReason.Ambiguous)
        {
            closest = reason == RejectionReason.Interrupted ? verdict!.WithNoChance() : verdict;
            Reject(reason.Value, firstPass, grammar, output);
            return false;
        }

        var isAmidTalk = closest is not null || reason == RejectionReason.OtherSpeech;
        if (closest is null || verdict?.Winner.Margin > closest.Winner.Margin)
            closest = verdict;

        // In any other case the talk may go on, and is reported when it is over.
        if (ended.Reason == EndReason.Courtesy && unreported.Start - lastCommandEnd < 2 * EndpointRule.BreathFrames)
            SkipReport();
        else if (ended.Reason == EndReason.Unfinished && !(isAmidTalk && IsFollowedBySpeech(closest)))
            Reject(RejectionReason.Incomplete, firstPass, grammar, output);
        else if (ended.Reason == EndReason.Endpoint && !isAmidTalk && reason is not null)
            Reject(reason.Value, firstPass, grammar, output);
        return false;
    }

    /// <summary>Rejects the speech that no command has accounted for.</summary>
    public void ReportSpeech(GrammarDecoder firstPass, Grammar grammar, ResultBuilder output) =>
        Reject(RejectionReason.OtherSpeech, firstPass, grammar, output);

    /// <summary>Gives up the speech so far.</summary>
    /// <param name="wasCommand">
    /// Whether a command was under way, which is then reported. The rest of its breath is not obeyed.
    /// </param>
    public void Interrupt(bool wasCommand, ResultBuilder output)
    {
        if (wasCommand && unreported.Frames >= MinSpeechFrames)
            output.Reject(unreported, RejectionReason.Interrupted, Heard(unreported), closest: null);
        if (wasCommand)
            brokenBreathEnd = history.End + EndpointRule.BreathFrames;
        SkipReport();
    }

    /// <summary>Treats the speech so far as if it had been a pause.</summary>
    public void ForgetSpeech() => (unreported, closest, contextStart) = (default, null, history.End);

    public void Reset()
    {
        ForgetSpeech();
        verifier.Reset();
        (lastCommandEnd, brokenBreathEnd) = (null, 0);
    }

    /// <summary>Lets the speech so far go unreported. It still counts against a command in the same breath.</summary>
    private void SkipReport() => (unreported, closest) = (default, null);

    private void Accept(Verdict verdict, EndReason ending, GrammarDecoder firstPass, ResultBuilder output)
    {
        var (start, end) = (verdict.Winner.Start, verdict.Winner.End);
        if (unreported.Frames > 0 && SpeechIn(unreported.Start, start) is { Frames: >= 2 * MinSpeechFrames } before)
            output.Reject(before with { Start = unreported.Start }, RejectionReason.OtherSpeech, Heard(before), closest);
        output.Accept(verdict);

        if (ending == EndReason.Overrun)
            firstPass.DropPathsBefore(end);
        firstPass.AwakeUntil = end + EndpointRule.BreathFrames + LeadInFrames;
        (unreported, closest, contextStart, lastCommandEnd) = (SpeechIn(end + LeadInFrames, history.End), null, end, end);
    }

    private void Reject(RejectionReason reason, GrammarDecoder firstPass, Grammar grammar, ResultBuilder output)
    {
        if (unreported.Frames >= MinSpeechFrames)
        {
            closest ??= FindClosest(firstPass, grammar);
            reason = reason == RejectionReason.OtherSpeech && SpansSpeech(closest) ? closest.Reason : reason;
            output.Reject(unreported, reason, Heard(unreported), Explained(closest, reason));
        }
        else if (closest is { Confidence: > MinReportedConfidence, Winner: var brief })
        {
            var speech = new SpeechSegment(brief.Start, brief.End, unreported.Frames);
            output.Reject(speech, reason, Heard(speech), Explained(closest, reason));
        }

        SkipReport();
    }

    private static Verdict? Explained(Verdict? verdict, RejectionReason reason) =>
        reason == RejectionReason.Incomplete ? verdict?.WithEndUnspoken() : verdict;

    private string Heard(SpeechSegment speech)
    {
        var frames = new FrameSpan(speech.Start - LeadInFrames, speech.End + LeadInFrames);
        return options.ExplainsRejections ? string.Join(' ', verifier.Transcribe(frames).Select(word => word.Text)) : "";
    }

    /// <summary>If so, its own reason is that of the speech.</summary>
    private bool SpansSpeech([NotNullWhen(true)] Verdict? verdict) =>
        verdict?.Winner.Start < unreported.Start + MinSpeechFrames
        && unreported.End < verdict.Winner.End + EndpointRule.BreathFrames;

    private bool IsFollowedBySpeech(Verdict? verdict) =>
        verdict?.Winner.Words.Last(word => !word.IsCourtesy).End + MinSpeechFrames < unreported.End;

    /// <summary>It was too far off for the first pass, so it is given no chance of being right.</summary>
    private Verdict? FindClosest(GrammarDecoder firstPass, Grammar grammar)
    {
        if (!options.ExplainsRejections || unreported.End - unreported.Start > MaxNearMissFrames
            || unreported.Start < history.Start)
            return null;
        var found = firstPass.FindClosest(history, UndecidedFrom, unreported.End);
        return found is null ? null : verifier.Verify([found], grammar, contextStart, isSecondGuess: true)?.WithNoChance();
    }

    private SpeechSegment SpeechIn(long start, long end)
    {
        var speech = default(SpeechSegment);
        for (var frame = Math.Max(start, history.Start); frame < end; frame++)
            speech = history[frame].Filler.IsSpeech ? speech.With(frame) : speech;
        return speech;
    }
}

/// <summary>From the first of some frames of speech to the frame after the last, and how many they are.</summary>
internal readonly record struct SpeechSegment(long Start, long End, int Frames)
{
    public SpeechSegment With(long frame) => new(Frames == 0 ? frame : Start, frame + 1, Frames + 1);
}
