namespace Readback.Decoding;

/// <summary>Why an utterance was not accepted.</summary>
public enum RejectionReason
{
    /// <summary>It was accepted.</summary>
    None,

    /// <summary>It was no command, or a command with other words in the same breath.</summary>
    OtherSpeech,

    /// <summary>It was close to a command, but one of its words is not the grammar's.</summary>
    UnknownWord,

    /// <summary>It stopped before the end of a command.</summary>
    Incomplete,

    /// <summary>It may have been a command, but was not heard well enough.</summary>
    Unsure,

    /// <summary>A command was under way when the audio broke off, or the microphone was muted.</summary>
    Interrupted,

    /// <summary>
    /// It was a command, but two meanings fit about equally well. <see cref="VoiceCommand.Alternatives"/> has the other.
    /// </summary>
    Ambiguous,
}
