namespace Readback.Decoding;

/// <summary>How the word that a rescorer heard at some place relates to the hypothesis's own word there.</summary>
internal enum ObjectionKind
{
    None,

    /// <summary>It is that word, in another spelling or inflection.</summary>
    SameWord,

    /// <summary>It is the next word, so the rescorer did not hear this one at all.</summary>
    Omitted,

    /// <summary>It is one more word, or takes the place of a courtesy, and is itself an article or a courtesy.</summary>
    HarmlessWord,

    /// <summary>The same, with any other word.</summary>
    ExtraWord,

    /// <summary>It takes the place of a word of a command.</summary>
    OtherWord,
}

/// <summary>What a rescorer heard in place of a word that it doubts.</summary>
/// <param name="Gain">By how many nats the rescorer prefers that.</param>
/// <param name="AcousticGain">The same for Readback's own model.</param>
internal sealed record Objection(ObjectionKind Kind, string Heard = "", float Gain = 0, float AcousticGain = 0)
{
    public static Objection None { get; } = new(ObjectionKind.None);
}
