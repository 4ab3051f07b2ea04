using System.Diagnostics.CodeAnalysis;
using NAudio.Wave;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Finds a grammar's commands in one stream of audio. How the audio is cut into blocks never changes a result, and nothing
/// is allocated but to judge an utterance. Cheap to make; use each from one thread at a time.
/// </summary>
public class Recognizer
{
    /// <summary>How long it takes the last real frame to pass the look-ahead, and a last word to end.</summary>
    internal const int DrainFrames = FrontEnd.LookAheadFrames + 12;

    private const int StepSamples = NetworkInput.FramesPerStep * Timing.FrameShift;

    private static readonly float[] Padding = new float[DrainFrames * Timing.FrameShift];

    private readonly IDecoder decoder;
    private readonly FrontEndModel model;
    private readonly float[] energies = new float[MelFilterBank.Bands];
    private readonly List<VoiceCommand> decoded = [];
    private readonly List<VoiceCommand> results = [];
    private readonly SpeechOnsetDetector onsets = new();
    private readonly AudioHistory? audioHistory;
    private readonly bool keepsAudio;
    private MelAnalyzer analyzer;
    private FrontEnd frontEnd;
    private long consumedSamples;
    private DecoderControl control;

    /// <summary>Makes a recogniser at the start of a stream.</summary>
    /// <exception cref="ReadbackException">
    /// The grammar is too large, the wake phrase cannot be pronounced, or a profile of version 1 is for another model.
    /// </exception>
    public Recognizer(Grammar grammar, RecognizerOptions? options = null)
        : this(options ??= new RecognizerOptions(), new Decoder(grammar, options), options.ModelInUse.LocalFrontEnd)
    {
    }

    internal Recognizer(RecognizerOptions options, IDecoder decoder, FrontEndModel model)
    {
        this.decoder = decoder;
        this.model = model;
        keepsAudio = options.KeepAudio;
        audioHistory = (decoder as Decoder)?.Audio ?? (keepsAudio ? new AudioHistory() : null);
        Grammars = new GrammarSet(decoder);
        Restart();
    }

    /// <summary>
    /// Someone has begun to speak, after a pause of half a second or more, whatever they say. It gives the time at which they
    /// did, and is raised about 0.2 s later, from within the call that takes that audio.
    /// </summary>
    public event EventHandler<TimeSpan>? SpeechStarted;

    /// <summary>
    /// The wake phrase has been said. It gives the time at which that ended, and is raised about 0.2 s later, whether or not a
    /// command follows. A phrase that is in doubt is told of only when its command is accepted.
    /// </summary>
    public event EventHandler<TimeSpan>? WakePhraseHeard;

    /// <summary>The rate of the mono audio that <see cref="Process"/> takes: 16,000 samples a second.</summary>
    public static int SampleRate => Timing.SampleRate;

    /// <summary>
    /// What to listen for. It may be set from any thread, which does the work of compiling it. A command that is under way
    /// is finished by the old grammar, and other speech that has begun is heard by the new one from its start.
    /// </summary>
    /// <exception cref="ReadbackException">The grammar is too large.</exception>
    public Grammar Grammar { get => Grammars.Main; set => Grammars.Main = value; }

    /// <summary><see cref="Grammar"/>, under the name "main", and any others that are to be listened for with it.</summary>
    public GrammarSet Grammars { get; }

    /// <inheritdoc cref="IDecoder.FollowUp"/>
    internal ListeningContext? FollowUp { get => decoder.FollowUp; set => decoder.FollowUp = value; }

    /// <summary>The words so far of a command that is still being spoken. They may yet change.</summary>
    public string Partial => decoder.Partial;

    /// <inheritdoc cref="IDecoder.PartialHash"/>
    internal int PartialHash => decoder.PartialHash;

    internal FrontEndModel FrontEndModel => model;

    /// <summary>How many more samples it takes to end a step. Until then, nothing can come of them.</summary>
    internal int SamplesToNextStep =>
        StepSamples - (int)((consumedSamples + StepSamples - (Timing.FrameLength - Timing.FrameShift)) % StepSamples);

    /// <summary>The gate's latest verdict.</summary>
    internal bool HearsSpeech => frontEnd.Features.Newest.IsSpeech;

    /// <summary>Whether speech has started, and has not yet been followed by a pause of half a second.</summary>
    public bool IsInSpeech => onsets.IsInSpeech;

    /// <inheritdoc cref="HistogramShift.Counts"/>
    internal ReadOnlySpan<int> CellCounts => frontEnd.Features.Shift.Counts;

    /// <summary>Takes the next samples, from -1 to 1, and returns the utterances that they end, accepted or not.</summary>
    public IReadOnlyList<VoiceCommand> Process(ReadOnlySpan<float> samples)
    {
        Listen(samples, isPadding: false);
        decoder.EndBlock();
        return TakeResults();
    }

    /// <summary>Ends the stream and returns any utterance that was under way. The recogniser is then as new.</summary>
    public IReadOnlyList<VoiceCommand> Flush()
    {
        Listen(Padding, isPadding: true);
        decoder.Finish(consumedSamples, decoded);
        CollectOutput();
        Restart();
        return TakeResults();
    }

    /// <summary>Streams an audio file, as a stream of its own, and yields each utterance as it is decided.</summary>
    /// <exception cref="ReadbackException">The file cannot be read.</exception>
    public IEnumerable<VoiceCommand> Recognize(string path) => Recognize(() => AudioReader.Open(path));

    /// <summary>The same for NAudio's samples, at 8 to 192 kHz and in up to 32 channels, until they end.</summary>
    /// <exception cref="ReadbackException">Their format is outside those limits.</exception>
    public IEnumerable<VoiceCommand> Recognize(ISampleProvider samples) => Recognize(() => AudioReader.From(samples));

    /// <summary>Tells the search what to do at the next step. Without a control it attends.</summary>
    internal void Control(DecoderControl next) => control = next > control ? next : control;

    internal IEnumerable<VoiceCommand> Recognize(AudioReader audio)
    {
        decoded.Clear();
        results.Clear();
        Restart();
        while (audio.Read() is { IsEmpty: false } block)
        {
            foreach (var result in Process(block))
                yield return result;
        }

        foreach (var result in Flush())
            yield return result;
    }

    private IEnumerable<VoiceCommand> Recognize(Func<AudioReader> open)
    {
        using var audio = open();
        foreach (var result in Recognize(audio))
            yield return result;
    }

    [MemberNotNull(nameof(analyzer), nameof(frontEnd))]
    private void Restart()
    {
        analyzer = new MelAnalyzer(MelFilterBank.Standard);
        frontEnd = new FrontEnd(model);
        (consumedSamples, control) = (0, DecoderControl.Decode);
        onsets.Reset();
        audioHistory?.Clear();
        decoder.Restart();
    }

    private void Listen(ReadOnlySpan<float> samples, bool isPadding)
    {
        while (!samples.IsEmpty)
        {
            var before = samples;
            var isWhole = analyzer.TryRead(ref samples, energies);
            var taken = isPadding ? [] : before[..^samples.Length];
            consumedSamples += taken.Length;
            audioHistory?.Add(taken, isWithheld: control >= DecoderControl.Suspend);
            (decoder as Decoder)?.Prosody.Add(taken);
            if (isWhole && frontEnd.Push(energies))
                Step();
        }
    }

    private void Step()
    {
        var isOff = decoder is { FollowUp: null, Context.IsOff: true };
        decoder.Step(frontEnd.Features, isOff ? DecoderControl.Discard : control, consumedSamples, decoded);
        if (control != DecoderControl.Decode)
            onsets.Reset();
        else if (onsets.Observe(frontEnd.Features.Newest.SpeechLogOdds, consumedSamples) is { } start)
            SpeechStarted?.Invoke(this, start);
        control = DecoderControl.Decode;
        CollectOutput();
    }

    private void CollectOutput()
    {
        var first = results.Count;
        foreach (var result in decoded)
        {
            var context = result.Context!;
            results.Add(new VoiceCommand(context.Attribute(result))
            {
                Audio = keepsAudio ? audioHistory!.ClipOf(result) : null,
                Context = context.IsFollowUp ? context : null,
            });
        }

        if (decoded.Count > 1)
            JoinBreaths(results[first..]);
        decoded.Clear();
        while (decoder.TryTakeWake(out var end))
            WakePhraseHeard?.Invoke(this, end);
    }

    /// <summary>The commands of a breath come of one verdict, so they share its time and its confidence.</summary>
    private static void JoinBreaths(List<VoiceCommand> fresh)
    {
        foreach (var group in fresh.Where(one => one.IsAccepted).GroupBy(one => (one.DecidedAt, one.Confidence)))
        {
            VoiceCommand[] breath = [.. group];
            Array.ForEach(breath, command => command.Breath = breath);
        }
    }

    private VoiceCommand[] TakeResults()
    {
        var taken = results.ToArray();
        results.Clear();
        return taken;
    }
}
