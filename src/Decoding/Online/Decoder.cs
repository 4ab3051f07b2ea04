using System.Diagnostics.CodeAnalysis;

namespace Readback.Decoding;

/// <summary>
/// Takes one stream of observations through the scorer, the filler model and the first pass, and hands what ends to the second.
/// </summary>
internal sealed class Decoder : IDecoder
{
    /// <summary>How far back a new grammar listens, at most.</summary>
    private const int MaxReplayFrames = 300;

    private readonly RecognizerOptions options;
    private readonly AcousticModel model;
    private readonly FrameScorer scorer;
    private readonly FillerModel filler;
    private readonly AcousticHistory history;
    private readonly SecondPass secondPass;
    private Grammar wanted;
    private Grammar inUse;
    private GrammarDecoder firstPass;

    public Decoder(Grammar grammar, RecognizerOptions options)
    {
        this.options = options;
        model = options.ModelInUse;
        scorer = FrameScorer.For(options.Scorer, model, options.DecoderOptions);
        filler = new FillerModel(model.Filler, options.DecoderOptions.FillerBeam);
        history = new AcousticHistory(model.Tree.Senones, scorer.FramesPerScore);
        secondPass = new SecondPass(history, model, options);
        Grammar = grammar;
        UseWantedGrammar();
    }

    public Grammar Grammar
    {
        get => Volatile.Read(ref wanted);
        [MemberNotNull(nameof(wanted))]
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            GraphOf(value);
            Volatile.Write(ref wanted, value);
        }
    }

    public string Partial => string.Join(' ', firstPass.PartialWords());

    public int PartialHash => firstPass.Leader.Words;

    public void Step(FeatureStream features, DecoderControl control, long consumedSamples, List<VoiceCommand> results)
    {
        foreach (var frame in features.Judged)
            Decode(frame, control, new ResultBuilder(results, consumedSamples));

        if (control == DecoderControl.ForceEndpoint)
            Finish(consumedSamples, results);
        else if (control == DecoderControl.Discard)
            Discard(new ResultBuilder(results, consumedSamples));
    }

    public void Finish(long consumedSamples, List<VoiceCommand> results)
    {
        var output = new ResultBuilder(results, consumedSamples);
        secondPass.Judge(firstPass.ForceEndpoint(), firstPass, inUse, output);
        secondPass.ReportSpeech(firstPass, inUse, output);
    }

    public void Restart()
    {
        filler.Reset();
        history.Clear();
        secondPass.Reset();
        firstPass.Reset(0);
        firstPass.AwakeUntil = 0;
    }

    private void Decode(Observation frame, DecoderControl control, ResultBuilder output)
    {
        if (inUse != Grammar && !firstPass.Leader.Exists)
            SwitchGrammar(output);

        scorer.Observe(frame);
        var (past, mayBegin) = (filler.Advance(scorer), control < DecoderControl.Suspend);
        var ended = firstPass.Advance(scorer, past, mayBegin);
        history.Add(scorer, frame, past, mayBegin);
        secondPass.Observe(past.IsSpeech);
        if (control is DecoderControl.ResetContext or DecoderControl.Suspend)
        {
            filler.ResetContext();
            secondPass.ForgetSpeech();
        }

        if (control == DecoderControl.Discard)
            return;
        if (ended is not null && secondPass.Judge(ended, firstPass, inUse, output))
            filler.ResetContext();
        if (secondPass.IsSpeechOver && !firstPass.IsResting)
            secondPass.ReportSpeech(firstPass, inUse, output);
    }

    private void Discard(ResultBuilder output)
    {
        secondPass.Interrupt(wasCommand: firstPass.Leader.Exists, output);
        firstPass.Reset(history.End);
    }

    /// <summary>The new grammar hears again the speech that is not yet decided, so that no command loses its start.</summary>
    private void SwitchGrammar(ResultBuilder output)
    {
        var awakeUntil = firstPass.AwakeUntil;
        UseWantedGrammar();
        firstPass.AwakeUntil = awakeUntil;
        var start = Math.Max(secondPass.UndecidedFrom, history.End - MaxReplayFrames);
        firstPass.Reset(start);
        for (var frame = start; frame < history.End; frame++)
        {
            var (scores, past) = history.Replay(frame);
            if (firstPass.Advance(scores, past, history[frame].MayBegin) is { } ended)
                secondPass.Judge(ended, firstPass, inUse, output);
        }
    }

    [MemberNotNull(nameof(firstPass), nameof(inUse))]
    private void UseWantedGrammar()
    {
        inUse = Grammar;
        firstPass = new GrammarDecoder(GraphOf(inUse), model, options);
    }

    private CommandGraph GraphOf(Grammar grammar) => grammar.GraphFor(model, options.WakePhrase, options.Anywhere);
}
