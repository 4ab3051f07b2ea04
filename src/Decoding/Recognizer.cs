using System.Diagnostics.CodeAnalysis;
using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>
/// Finds a grammar's commands in one stream of audio. How the audio is cut into blocks never changes a result, and nothing
/// is allocated between results. Cheap to make; use each from one thread at a time.
/// </summary>
public sealed class Recognizer
{
    /// <summary>How long it takes the last real frame to pass the look-ahead, and a last word to end.</summary>
    internal const int DrainFrames = FrontEnd.LookAheadFrames + 12;

    private static readonly float[] Padding = new float[DrainFrames * Timing.FrameShift];

    private readonly RecognizerOptions options;
    private readonly AcousticModel model;
    private readonly FrameScorer scorer;
    private readonly float[] energies = new float[MelFilterBank.Bands];
    private Grammar wanted;
    private Grammar inUse;
    private MelAnalyzer analyzer;
    private FrontEnd frontEnd;
    private BackgroundListener background;
    private CommandListener listener;
    private long consumedSamples;

    /// <summary>Makes a recogniser at the start of a stream.</summary>
    /// <exception cref="ReadbackException">The grammar is too large, or the wake phrase cannot be pronounced.</exception>
    public Recognizer(Grammar grammar, RecognizerOptions? options = null)
    {
        this.options = options ?? new RecognizerOptions();
        model = this.options.ModelOrDefault;
        scorer = FrameScorer.For(this.options.Scorer, model, this.options.Tuning);
        Grammar = grammar;
        Restart();
    }

    /// <summary>The rate of the mono audio that <see cref="Process"/> takes: 16,000 samples a second.</summary>
    public static int SampleRate => Timing.SampleRate;

    /// <summary>
    /// What to listen for. It may be set from any thread, which does the work of compiling it. A command that is under way
    /// is finished by the old grammar, and no audio is lost.
    /// </summary>
    /// <exception cref="ReadbackException">The grammar is too large.</exception>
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

    /// <summary>The words so far of a command that is still being spoken. They may yet change.</summary>
    public string Partial => string.Join(' ', listener.WordsOf(listener.Leader));

    /// <summary>A number that changes when <see cref="Partial"/> does, and costs no allocation.</summary>
    internal int PartialHash => listener.Leader.Words;

    /// <summary>While false, no command begins, but the front end goes on following the room.</summary>
    internal bool IsAttending { get; set; } = true;

    /// <summary>The gate's latest verdict.</summary>
    internal bool HearsSpeech => frontEnd.Newest.SpeechLogOdds > 0;

    /// <inheritdoc cref="HistogramShift.Counts"/>
    internal ReadOnlySpan<int> CellCounts => frontEnd.Histograms.Counts;

    /// <summary>Takes the next samples, from -1 to 1, and returns the utterances that they end, accepted or not.</summary>
    public IReadOnlyList<VoiceCommand> Process(ReadOnlySpan<float> samples) =>
        Listen(samples, isPadding: false) ?? (IReadOnlyList<VoiceCommand>)[];

    /// <summary>Ends the stream and returns any utterance that was under way. The recogniser is then as new.</summary>
    public IReadOnlyList<VoiceCommand> Flush()
    {
        var results = Listen(Padding, isPadding: true) ?? [];
        if (Conclude() is { } last)
            results.Add(last);
        Restart();
        return results;
    }

    /// <summary>Ends any utterance now, without waiting for a pause. The stream goes on.</summary>
    internal VoiceCommand? Conclude() => listener.Conclude() is { } heard ? Judge(heard) : null;

    /// <inheritdoc cref="BackgroundListener.Ignore"/>
    internal void IgnoreTalk() => background.Ignore();

    /// <summary>Streams a recording from its start, and yields each utterance as it is decided.</summary>
    internal IEnumerable<VoiceCommand> Recognize(AudioReader audio)
    {
        Restart();
        while (audio.Read() is { IsEmpty: false } block)
        {
            foreach (var result in Process(block))
                yield return result;
        }

        foreach (var result in Flush())
            yield return result;
    }

    private CommandGraph GraphOf(Grammar grammar) => grammar.GraphFor(model, options.WakePhrase);

    [MemberNotNull(nameof(analyzer), nameof(frontEnd), nameof(background), nameof(listener), nameof(inUse))]
    private void Restart()
    {
        analyzer = new MelAnalyzer(MelFilterBank.Standard);
        frontEnd = new FrontEnd(model.FrontEnd);
        background = new BackgroundListener(model.Background, options.Tuning.BackgroundBeam);
        consumedSamples = 0;
        TakeUpGrammar();
    }

    [MemberNotNull(nameof(listener), nameof(inUse))]
    private void TakeUpGrammar()
    {
        inUse = Grammar;
        listener = new CommandListener(GraphOf(inUse), background, model, options.Tuning);
    }

    private List<VoiceCommand>? Listen(ReadOnlySpan<float> samples, bool isPadding)
    {
        List<VoiceCommand>? results = null;
        while (!samples.IsEmpty)
        {
            var before = samples.Length;
            var isWhole = analyzer.TryRead(ref samples, energies);
            consumedSamples += isPadding ? 0 : before - samples.Length;
            foreach (var frame in isWhole ? frontEnd.Push(energies) : [])
            {
                if (inUse != Grammar && !listener.Leader.Exists)
                    TakeUpGrammar();
                scorer.Observe(frame);
                if (listener.Advance(scorer, IsAttending) is { } heard)
                    (results ??= []).Add(Judge(heard));
            }
        }

        return results;
    }

    private VoiceCommand Judge(Heard heard) =>
        Verdict.On(heard, inUse, GraphOf(inUse).WakeWords, options.Threshold, consumedSamples);
}
