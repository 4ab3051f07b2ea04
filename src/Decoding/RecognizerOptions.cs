using Microsoft.Extensions.Logging;

namespace Readback.Decoding;

/// <summary>How a <see cref="Recognizer"/> listens.</summary>
public sealed record RecognizerOptions
{
    /// <summary>From 0, which accepts only what is certain, to 1, which accepts every guess. The default is 0.5.</summary>
    public float Sensitivity
    {
        get;
        init => field = value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Sensitivity), value, "It must be from 0 to 1.");
    } = 0.5f;

    /// <summary>
    /// Words that must come before every command, such as "hey copilot". A pause may follow them. Several phrases are written as
    /// a grammar's alternatives are: "computer | hey copilot".
    /// </summary>
    public string? WakePhrase { get; init; }

    /// <summary>
    /// Whether to spot commands inside other talk, as keyword spotting does. "Don't open the door" then opens the door.
    /// </summary>
    public bool Anywhere { get; init; }

    /// <summary>How long a pause ends an utterance.</summary>
    public Waits Waits { get; init => field = value ?? throw new ArgumentNullException(nameof(Waits)); } = new();

    /// <summary>Whether each result is to have its <see cref="VoiceCommand.Audio"/>.</summary>
    public bool KeepAudio { get; init; }

    /// <summary>What judges the sounds.</summary>
    public Scorer Scorer { get; init; }

    /// <summary>
    /// A second opinion on each command, which also takes dictation. A <see cref="Recognizer"/> calls it from within
    /// <see cref="Recognizer.Process"/>, and lets its exceptions through. A voice loop logs them, and goes on without it.
    /// </summary>
    public IRescorer? Rescorer { get; init; }

    /// <summary>A model to use instead of the built-in one.</summary>
    public AcousticModel? Model { get; init; }

    /// <summary>What an <see cref="Enrolment"/> or <c>readback adapt</c> learned of one speaker.</summary>
    public SpeakerProfile? Profile { get; init; }

    /// <summary>Is told of slow work, such as remaking a profile. A voice loop uses its own logger if this is not set.</summary>
    public ILogger? Logger { get; init; }

    internal AcousticModel ModelInUse => Profile?.Adapt(Model, Logger) ?? Model ?? AcousticModel.English;

    internal DecoderOptions DecoderOptions { get; init; } = DecoderOptions.Local;

    /// <summary>Whether rejected speech is decoded again, for its words and its closest command, which takes time.</summary>
    internal bool ExplainsRejections { get; init; } = true;

    /// <summary>Whether the rescorer is asked as soon as a speaker pauses, which changes no result but makes it sooner.</summary>
    internal bool RescoresAhead { get; init; }

    /// <summary>Is shown all that verification weighs, to learn from.</summary>
    internal Action<Ranking, UtteranceEvidence>? EvidenceObserver { get; init; }
}
