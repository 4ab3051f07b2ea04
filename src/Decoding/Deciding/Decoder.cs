using System.Diagnostics.CodeAnalysis;

namespace Readback.Decoding;

/// <summary>Scores, searches and judges one stream of observations.</summary>
internal sealed class Decoder : IDecoder
{
    private readonly RecognizerOptions options;
    private readonly AcousticModel model;
    private readonly FrameScorer scorer;
    private Grammar wanted;
    private Grammar inUse;
    private BackgroundListener background;
    private CommandListener listener;

    public Decoder(Grammar grammar, RecognizerOptions options)
    {
        this.options = options;
        model = options.ModelInUse;
        scorer = FrameScorer.For(options.Scorer, model, options.Tuning);
        Grammar = grammar;
        Restart();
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

    public string Partial => string.Join(' ', listener.WordsOf(listener.Leader));

    public int PartialHash => listener.Leader.Words;

    public void Step(FeatureStream features, Cue cue, long consumedSamples, List<VoiceCommand> results)
    {
        if (cue == Cue.IgnoreTalk)
            background.Ignore();
        foreach (var frame in features.Judged)
        {
            if (inUse != Grammar && !listener.Leader.Exists)
                TakeUpGrammar();
            scorer.Observe(frame);
            if (listener.Advance(scorer, mayBegin: cue < Cue.Rest) is { } heard && cue != Cue.Abandon)
                results.Add(Judge(heard, consumedSamples));
        }

        if (cue == Cue.Conclude)
            Finish(consumedSamples, results);
        else if (cue == Cue.Abandon)
            listener.Conclude();
    }

    public void Finish(long consumedSamples, List<VoiceCommand> results)
    {
        if (listener.Conclude() is { } heard)
            results.Add(Judge(heard, consumedSamples));
    }

    [MemberNotNull(nameof(background), nameof(listener), nameof(inUse))]
    public void Restart()
    {
        background = new BackgroundListener(model.Background, options.Tuning.BackgroundBeam);
        TakeUpGrammar();
    }

    private CommandGraph GraphOf(Grammar grammar) => grammar.GraphFor(model, options.WakePhrase);

    [MemberNotNull(nameof(listener), nameof(inUse))]
    private void TakeUpGrammar()
    {
        inUse = Grammar;
        listener = new CommandListener(GraphOf(inUse), background, model, options.Tuning);
    }

    private VoiceCommand Judge(Heard heard, long consumedSamples) =>
        Verdict.On(heard, inUse, GraphOf(inUse).WakeWords, options.Threshold, consumedSamples);
}
