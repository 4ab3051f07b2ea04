using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Factors on the voice's own rate, pitch and amplitude.</summary>
internal readonly record struct Prosody(float Rate, float Pitch, float Volume)
{
    public static Prosody Natural { get; } = new(1, 1, 1);
}

/// <summary>How a phrase ends. Voices store these numbers.</summary>
internal enum Ending : byte
{
    Continuation,
    Statement,
    Question,
    Exclamation,
}

/// <summary>One thing to say.</summary>
internal abstract record Term
{
    /// <summary>The term that a <see cref="TextNormalizer"/>'s string stands for.</summary>
    public static Term Of(string text, Prosody prosody) => text switch
    {
        "," => new Break(Ending.Continuation),
        "." => new Break(Ending.Statement),
        "?" => new Break(Ending.Question),
        "!" => new Break(Ending.Exclamation),
        _ => new Word(text, prosody),
    };

    /// <param name="Phonemes">Set if the text itself gave the pronunciation.</param>
    public sealed record Word(string Text, Prosody Prosody, Phoneme[]? Phonemes = null) : Term;

    /// <param name="Seconds">Set if the text itself gave the length of the pause.</param>
    public sealed record Break(Ending Ending, float? Seconds = null) : Term;
}
