using System.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Reads English text aloud. Safe to use from many threads at once.</summary>
/// <param name="voice">A voice to use instead of the built-in one.</param>
/// <param name="lexicon">Your own pronunciations, if any.</param>
/// <param name="logger">Is warned of what cannot be said and is skipped.</param>
public sealed partial class Synthesizer(Voice? voice = null, Lexicon? lexicon = null, ILogger? logger = null)
{
    internal const int MaxCharacters = 1_000_000;

    private static readonly float[] Silence = new float[Timing.SampleRate / 10];

    private readonly Voice voice = voice ?? Voice.English;
    private readonly Lexicon lexicon = lexicon ?? Lexicon.English;
    private readonly ILogger logger = logger ?? NullLogger.Instance;

    /// <summary>The rate of the mono audio that it makes: 16,000 samples a second.</summary>
    public static int SampleRate => Timing.SampleRate;

    /// <summary>Styles to use instead of the built-in ones.</summary>
    internal StyleSet? Styles { get; init; }

    /// <summary>Starts speech that is made phrase by phrase as it is read, in bounded memory.</summary>
    /// <exception cref="ReadbackException">The text is over a million characters, or its SSML has a fault.</exception>
    public SpeechReader Open(string text, SpeechOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        options ??= new SpeechOptions();
        var cues = new Queue<SpeechCue>();
        return new SpeechReader(Render(Analyze(text, options), options, cues), cues);
    }

    /// <summary>Makes all the speech for a text, as samples from -1 to 1.</summary>
    /// <exception cref="ReadbackException">
    /// The text is over a million characters, its SSML has a fault, or it lasts over an hour.
    /// </exception>
    public float[] Speak(string text, SpeechOptions? options = null, CancellationToken cancellationToken = default) =>
        Open(text, options).ReadAll(cancellationToken);

    /// <summary>The words that would be spoken, in lower case and with spelled letters apart. It makes no sound.</summary>
    /// <exception cref="ReadbackException">The text is over a million characters, or its SSML has a fault.</exception>
    public IEnumerable<string> ToWords(string text, SpeechOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return ReadTerms(text, options ?? new SpeechOptions()).OfType<Term.Word>()
            .SelectMany(word => Lexicon.Unjoined(word.Text).TrimEnd('.').Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    internal IEnumerable<Phrase> Analyze(string text, SpeechOptions options) =>
        new Phraser(lexicon).Split(ReadTerms(text, options));

    private IEnumerable<Term> ReadTerms(string text, SpeechOptions options)
    {
        if (text.Length > MaxCharacters)
            throw new ReadbackException("the text is over the limit of 1 million characters");

        var prosody = new Prosody(options.Rate, options.Pitch, options.Volume);
        var warned = new HashSet<string>();
        return options.IsSsml
            ? new SsmlReader(text, Normalize, options.IsRadio, voice, warning => WarnOnce(warning, warning)).Read(prosody)
            : Term.Of(Normalize(text), new Scope(prosody));

        IEnumerable<TextToken> Normalize(string plain) => TextNormalizer.Normalize(plain, lexicon, options.IsRadio, Skip);

        void Skip(Rune sign) =>
            WarnOnce("characters", $"characters that cannot be said are skipped, the first being U+{sign.Value:X4}");

        void WarnOnce(string kind, string warning)
        {
            if (warned.Add(kind))
                LogSkipped(logger, warning);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogSkipped(ILogger logger, string warning);

    private IEnumerable<Memory<float>> Render(IEnumerable<Phrase> phrases, SpeechOptions options, Queue<SpeechCue> cues)
    {
        var random = RandomDraws.Numbered(options.Seed);

        // The reader's limiter delays all the sound.
        long position = Limiter.Delay;
        foreach (var phrase in phrases)
        {
            for (var left = Timing.Samples(phrase.PauseSeconds); left > 0; left -= Silence.Length)
                yield return Silence.AsMemory(0, Math.Min(left, Silence.Length));
            position += Timing.Samples(phrase.PauseSeconds);
            if (phrase.Words.Length == 0)
            {
                Announce(WordTiming.Cues(phrase, position, [], []));
                continue;
            }

            var phones = FullContextLabel.Of(phrase);
            var prepared = (phrase.Voice ?? voice).Prepare(phones);
            var perturbation = ProsodyModifier.Plan(phrase, phones, prepared);
            ApplyStyle(options, prepared.Pitch, random, perturbation);
            Announce(WordTiming.Cues(phrase, position, prepared.PhoneFrames, perturbation.Stretch));
            foreach (var block in prepared.Render(perturbation, random))
            {
                position += block.Length;
                yield return block;
            }
        }

        void Announce(IEnumerable<SpeechCue> coming)
        {
            foreach (var cue in coming)
                cues.Enqueue(cue);
        }
    }

    /// <summary>
    /// The Lombard style aims to be understood. Imitating people in full lowers a recogniser's accuracy, so it applies only part
    /// of their change in prosody, and uses spectral shaping in place of their spectral change.
    /// </summary>
    private void ApplyStyle(SpeechOptions options, PitchTrack pitch, Random random, Perturbation perturbation)
    {
        const float LombardProsodyShare = 0.65f;
        if (options.Style is SpeakingStyle.Neutral or SpeakingStyle.Auto)
            return;

        var style = (Styles ?? StyleSet.Learned)[options.Style];
        if (options.Style == SpeakingStyle.Lombard)
        {
            style.DrawProsody(pitch, LombardProsodyShare * options.Intensity, random, perturbation);
            perturbation.Clarity = options.Intensity;
        }
        else
        {
            style.Draw(pitch, options.Intensity, random, perturbation);
        }
    }
}
