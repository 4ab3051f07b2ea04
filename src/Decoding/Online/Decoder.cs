using System.Diagnostics.CodeAnalysis;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Takes one stream of observations through the scorer, the filler model and the first pass, and hands what ends to the second.
/// </summary>
internal sealed class Decoder : IDecoder
{
    /// <summary>How far back a new grammar listens, at most.</summary>
    private const int MaxReplayFrames = 300;

    /// <summary>
    /// Words that were heard this long ago, with nothing but the loop's own echo since before them, were that echo.
    /// </summary>
    private const int MaxEchoFrames = 70;

    private readonly RecognizerOptions options;
    private readonly AcousticModel model;
    private readonly FrameScorer scorer;
    private readonly FillerModel filler;
    private readonly AcousticHistory history;
    private readonly SecondPass secondPass;
    private readonly WakePhraseDetector? wake;
    private volatile ListeningContext context;
    private volatile ListeningContext? followUp;
    private ListeningContext inUse;
    private GrammarDecoder firstPass;
    private int echoFrames;

    public Decoder(Grammar grammar, RecognizerOptions options)
    {
        this.options = options;
        model = options.ModelInUse;
        scorer = FrameScorer.For(options.Scorer, model, options.DecoderOptions);
        filler = new FillerModel(model.Bigram);
        history = new AcousticHistory(model.Tree.Senones, scorer.FramesPerScore)
        {
            Audio = options.Rescorer is null ? null : new AudioHistory(),
        };
        secondPass = new SecondPass(history, model, options);
        context = Compiled(new ListeningContext(grammar ?? throw new ArgumentNullException(nameof(grammar))));
        wake = GraphOf(context).HasWakePhrase ? new WakePhraseDetector(history, model, options) : null;
        Use(context);
    }

    public ProsodyHistory Prosody => history.Prosody;

    /// <summary>The caller fills it, as it does <see cref="Prosody"/>. Null if there is no rescorer.</summary>
    public AudioHistory? Audio => history.Audio;

    public ListeningContext Context { get => context; set => context = Compiled(value); }

    public ListeningContext? FollowUp { get => followUp; set => followUp = value is null ? null : Compiled(value); }

    public string Partial => string.Join(' ', firstPass.PartialWords());

    public int PartialHash => firstPass.Leader.Words;

    public void Step(FeatureStream features, DecoderControl control, long consumedSamples, List<VoiceCommand> results)
    {
        var (output, first) = (new ResultBuilder(results, consumedSamples), results.Count);
        if ((followUp ?? context) is var wanted && wanted != inUse && MaySwitchTo(wanted))
            Switch(wanted, output);
        for (var ago = NetworkInput.FramesPerStep - 1; ago >= 0; ago--)
            Prosody.AddLevel(features.Ago(ago).Level);
        foreach (var frame in features.Judged)
            Decode(frame, control, output);

        if (control == DecoderControl.ForceEndpoint)
            Finish(consumedSamples, results);
        else if (control == DecoderControl.Discard)
            Discard(output);
        MarkContext(results, first);
    }

    public void Finish(long consumedSamples, List<VoiceCommand> results)
    {
        var (output, first) = (new ResultBuilder(results, consumedSamples), results.Count);
        Judge(firstPass.ForceEndpoint(), output);
        secondPass.ReportSpeech(firstPass, inUse.Grammar, output);
        MarkContext(results, first);
    }

    public bool TryTakeWake(out TimeSpan time)
    {
        time = default;
        return wake?.TryTake(out time) ?? false;
    }

    public void Restart()
    {
        filler.Reset();
        history.Clear();
        secondPass.Reset();
        wake?.Reset();
        firstPass.Reset(0);
        firstPass.AwakeUntil = 0;
    }

    private void Decode(Observation frame, DecoderControl control, ResultBuilder output)
    {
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

        echoFrames = control == DecoderControl.ResetContext && (echoFrames > 0 || !firstPass.Leader.Exists) ? echoFrames + 1 : 0;
        if (echoFrames > MaxEchoFrames)
            firstPass.DropPathsBefore(history.End - MaxEchoFrames);
        if (control == DecoderControl.Discard)
            return;
        wake?.Observe(firstPass, secondPass.ContextStart);
        if (ended is not null && Judge(ended, output))
            filler.ResetContext();
        secondPass.WorkAhead(firstPass, inUse.Grammar);
        if (secondPass.IsSpeechOver && !firstPass.IsResting)
            secondPass.ReportSpeech(firstPass, inUse.Grammar, output);
    }

    /// <inheritdoc cref="SecondPass.Judge"/>
    private bool Judge(FirstPassResult ended, ResultBuilder output)
    {
        var isAccepted = secondPass.Judge(ended, firstPass, inUse.Grammar, output);
        if (isAccepted)
            wake?.ObserveAccepted(ended.NBest[0]);
        return isAccepted;
    }

    private void MarkContext(List<VoiceCommand> results, int first)
    {
        for (var i = first; i < results.Count; i++)
            results[i].Context = inUse;
    }

    private void Discard(ResultBuilder output)
    {
        secondPass.Interrupt(wasCommand: firstPass.Leader.Exists, output);
        firstPass.Reset(history.End);
    }

    /// <summary>A command that is under way is finished first, except where a question begins or ends.</summary>
    private bool MaySwitchTo(ListeningContext wanted) => !firstPass.Leader.Exists || wanted.IsFollowUp || inUse.IsFollowUp;

    /// <summary>The new grammar hears again the speech that is not yet decided, so that no command loses its start.</summary>
    private void Switch(ListeningContext wanted, ResultBuilder output)
    {
        var awakeUntil = firstPass.AwakeUntil;
        Use(wanted);
        firstPass.AwakeUntil = awakeUntil;
        var start = Math.Max(secondPass.UndecidedFrom, history.End - MaxReplayFrames);
        firstPass.Reset(start);
        for (var frame = start; frame < history.End; frame++)
        {
            var (scores, past) = history.Replay(frame);
            if (firstPass.Advance(scores, past, history[frame].MayBegin) is { } ended)
                Judge(ended, output);
        }
    }

    [MemberNotNull(nameof(firstPass), nameof(inUse))]
    private void Use(ListeningContext wanted)
    {
        inUse = wanted;
        firstPass = new GrammarDecoder(GraphOf(wanted), model, options, history)
        {
            IsAlwaysAwake = wanted.IsFollowUp,
            DictationStates = options.Rescorer is null ? [] : wanted.Grammar.DictationStates,
        };
    }

    /// <summary>Builds its graph now, so that the thread that recognises finds it ready.</summary>
    private ListeningContext Compiled(ListeningContext wanted)
    {
        GraphOf(wanted);
        _ = options.Rescorer is null ? null : wanted.Grammar.DictationStates;
        return wanted;
    }

    private CommandGraph GraphOf(ListeningContext wanted) => wanted.Grammar.GraphFor(model, options.WakePhrase, options.Anywhere);
}
