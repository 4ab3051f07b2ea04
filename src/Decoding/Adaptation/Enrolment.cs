using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Makes a <see cref="SpeakerProfile"/>: show a person the prompts, add a recording of each, and create it. Use it from one
/// thread at a time.
/// </summary>
public sealed class Enrolment
{
    internal const int DefaultPrompts = 20, MaxPrompts = 200;

    /// <summary>Between them, these have every phone of English, and the digits.</summary>
    private static readonly string[] Sentences =
    [
        "Turn left heading two seven zero.", "Climb and maintain five thousand.", "Please switch off the kitchen light.",
        "One, three, four, six, eight, nine.", "The young boy should measure the oil.", "Check the fuel gauge again.",
        "How far is the north bridge?", "Put the yellow book over there.", "Seven, five, zero, two, six, three.",
        "Bring the landing gear down now.", "We usually charge the battery at night.", "Yes, stop the music and go back.",
        "Open the third valve very slowly.", "Nine, eight, one, four, seven, five.", "Show a larger map of the south coast.",
        "No, I would rather have a small coffee.", "Join the circuit behind the white jet.", "Reduce speed to one six zero.",
        "Cancel that and say the weather.", "Move the right arm up by thirty degrees.",
    ];

    private readonly SupervisionBuilder supervision;
    private readonly List<LabelledSample> recordings = [];

    /// <summary>Begins an enrolment with no recordings.</summary>
    /// <param name="grammar">Gives the prompts and their pronunciations. Without one, they are general sentences.</param>
    /// <param name="model">A model to use instead of the built-in one.</param>
    public Enrolment(Grammar? grammar = null, AcousticModel? model = null)
        : this(new SupervisionBuilder(model ?? AcousticModel.English)
        {
            Grammar = grammar,
            Lexicon = grammar?.Lexicon ?? Lexicon.English,
        })
    {
    }

    internal Enrolment(SupervisionBuilder supervision) => this.supervision = supervision;

    /// <summary>How many recordings have been taken.</summary>
    public int Count => recordings.Count;

    /// <summary>From 1 to 200 lines for the person to read aloud. They repeat if the grammar has too few.</summary>
    public IReadOnlyList<string> Prompts(int count = DefaultPrompts)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MaxPrompts);
        var random = new Random(0);
        string[] phrases =
        [
            .. from words in supervision.Grammar is { } grammar ? PhraseSampler.Draw(grammar, count, random) : []
               where !words.Contains(WordGraph.Garbage)
               orderby random.Next()
               select string.Join(' ', words),
        ];
        var choice = phrases is [] ? Sentences : phrases;
        return [.. Enumerable.Range(0, count).Select(i => choice[i % choice.Length])];
    }

    /// <summary>Takes a recording of up to a minute, and what is said in it.</summary>
    /// <param name="text">A prompt, or any other words.</param>
    /// <param name="samples">Mono, from -1 to 1, at <see cref="Recognizer.SampleRate"/>.</param>
    /// <exception cref="ReadbackException">It is too long, holds no speech or does not fit the text.</exception>
    public void Add(string text, ReadOnlySpan<float> samples)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(text);
        var sample = new SpeechSample($"recording {Count + 1}", [.. samples], [text]).WithinLimits();
        MelAnalyzer.SilenceInvalid(sample.Samples);
        recordings.Add(supervision.Label(sample));
    }

    /// <summary>Fits a profile to the recordings, which takes some seconds on all the cores.</summary>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">No recording has been taken.</exception>
    public SpeakerProfile CreateProfile(IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        CreateProfile(new TrainingMonitor((_, done) => progress?.Report(done), _ => { }, cancellation))
            ?? throw new InvalidOperationException("No recording has been added.");

    internal SpeakerProfile? CreateProfile(TrainingMonitor monitor) =>
        new SpeakerAdapter(supervision, monitor).AdaptOn(recordings);
}
