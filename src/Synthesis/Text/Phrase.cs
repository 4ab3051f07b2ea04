using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>A word with its sounds.</summary>
internal sealed record SpokenWord(string Text, Phoneme[] Phonemes, Prosody Prosody);

/// <summary>The words between two pauses. Each phrase is synthesised on its own.</summary>
/// <param name="OpensSentence">Whether it is the first of its sentence.</param>
internal sealed record Phrase(SpokenWord[] Words, Ending Ending, bool OpensSentence)
{
    /// <summary>The silence before it.</summary>
    public float PauseSeconds { get; init; }

    /// <summary>Whether it ends a question that wants a yes or a no.</summary>
    public bool Rises { get; init; }
}
