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
    private FillerModel background;
    private GrammarDecoder listener;

    public Decoder(Grammar grammar, RecognizerOptions options)
    {
        this.options = options;
        model = options.ModelInUse;
        scorer = FrameScorer.For(options.Scorer, model, options.DecoderOptions);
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

    public void Step(FeatureStream features, DecoderControl control, long consumedSamples, List<VoiceCommand> results)
    {
        if (control == DecoderControl.ResetContext)
            background.Ignore();
        foreach (var frame in features.Judged)
        {
            if (inUse != Grammar && !listener.Leader.Exists)
                TakeUpGrammar();
            scorer.Observe(frame);
            if (listener.Advance(scorer, mayBegin: control < DecoderControl.Suspend) is { } heard && control != DecoderControl.Discard)
                results.Add(Judge(heard, consumedSamples));
        }

        if (control == DecoderControl.ForceEndpoint)
            Finish(consumedSamples, results);
        else if (control == DecoderControl.Discard)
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
        background = new FillerModel(model.Background, options.DecoderOptions.BackgroundBeam);
        TakeUpGrammar();
    }

    private CommandGraph GraphOf(Grammar grammar) => grammar.GraphFor(model, options.WakePhrase);

    [MemberNotNull(nameof(listener), nameof(inUse))]
    private void TakeUpGrammar()
    {
        inUse = Grammar;
        listener = new GrammarDecoder(GraphOf(inUse), background, model, options.DecoderOptions);
    }

    private VoiceCommand Judge(Segment heard, long consumedSamples) =>
        ResultBuilder.On(heard, inUse, GraphOf(inUse).WakeWords, options.Threshold, consumedSamples);
}
