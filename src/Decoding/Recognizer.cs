using System.Diagnostics.CodeAnalysis;
using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>
/// Finds a grammar's commands in one stream of audio. How the audio is cut into blocks never changes a result, and nothing
/// is allocated between results. Cheap to make; use each from one thread at a time.
/// </summary>
public sealed class Recognizer
{
    /// <summary>Enough silence to push the last real frame through the look-ahead, and to let a last word end.</summary>
    private static readonly float[] Padding = new float[(FrontEnd.LookAheadFrames + 12) * Timing.FrameShift];

    private readonly Grammar grammar;
    private readonly RecognizerOptions options;
    private readonly AcousticModel model;
    private readonly CommandGraph graph;
    private readonly FrameScorer scorer;
    private readonly float[] energies = new float[MelFilterBank.Bands];
    private MelAnalyzer analyzer;
    private FrontEnd frontEnd;
    private CommandListener listener;
    private long consumedSamples;

    /// <summary>Makes a recogniser at the start of a stream.</summary>
    /// <exception cref="ReadbackException">The grammar is too large, or the wake phrase cannot be pronounced.</exception>
    public Recognizer(Grammar grammar, RecognizerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(grammar);
        this.grammar = grammar;
        this.options = options ?? new RecognizerOptions();
        model = this.options.Model ?? AcousticModel.English;
        graph = grammar.GraphFor(model, this.options.WakePhrase ?? "");
        scorer = FrameScorer.For(this.options.Scorer, model, this.options.Tuning);
        Restart();
    }

    /// <summary>The rate of the mono audio that <see cref="Process"/> takes: 16,000 samples a second.</summary>
    public static int SampleRate => Timing.SampleRate;

    /// <summary>The words so far of a command that is still being spoken. They may yet change.</summary>
    public string Partial => string.Join(' ', listener.WordsOf(listener.Leader));

    /// <summary>A number that changes when <see cref="Partial"/> does, and costs no allocation.</summary>
    internal int PartialHash => listener.Leader.Words;

    /// <summary>Takes the next samples, from -1 to 1, and returns the utterances that they end, accepted or not.</summary>
    public IReadOnlyList<VoiceCommand> Process(ReadOnlySpan<float> samples) => Listen(samples, isPadding: false) ?? (IReadOnlyList<VoiceCommand>)[];

    /// <summary>Ends the stream and returns any utterance that was under way. The recogniser is then as new.</summary>
    public IReadOnlyList<VoiceCommand> Flush()
    {
        var results = Listen(Padding, isPadding: true) ?? [];
        if (listener.Conclude() is { } last)
            results.Add(Describe(last));
        Restart();
        return results;
    }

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

    [MemberNotNull(nameof(analyzer), nameof(frontEnd), nameof(listener))]
    private void Restart()
    {
        analyzer = new MelAnalyzer(MelFilterBank.Standard);
        frontEnd = new FrontEnd(model.FrontEnd);
        listener = new CommandListener(graph, model, options.Tuning);
        consumedSamples = 0;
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
                scorer.Observe(frame);
                if (listener.Advance(scorer) is { } heard)
                    (results ??= []).Add(Describe(heard));
            }
        }

        return results;
    }

    private VoiceCommand Describe(Heard heard)
    {
        var words = heard.Command?.Words.Skip(graph.WakeWords).ToList() ?? [];
        var meaning = words.Count > 0 ? grammar.Interpret([.. words.Select(word => word.Text)]) : null;
        var confidence = heard.Command is { } command && meaning is not null ? Confidence.OfCommand(command) : 0;
        return new VoiceCommand
        {
            IsAccepted = meaning is not null && confidence >= options.Threshold,
            Intent = meaning?.Intent ?? "",
            Slots = meaning?.Slots ?? new Dictionary<string, string>(),
            Words = [.. words.Select(word => new RecognizedWord { Text = word.Text, Confidence = Confidence.OfWord(word), Start = TimeOf(word.Start), End = TimeOf(word.End) })],
            Confidence = confidence,
            Start = TimeOf(heard.Start),
            End = TimeOf(heard.End),
            DecidedAt = Timing.Duration(consumedSamples),
            Evidence = heard.Command,
        };
    }

    private TimeSpan TimeOf(long frame) => Timing.Duration(Math.Min(Timing.FirstSampleOf(frame), consumedSamples));
}
