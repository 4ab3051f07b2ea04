namespace Readback.Decoding;

/// <summary>One utterance, and what the recogniser made of it. Times count from the start of the audio.</summary>
public sealed class VoiceCommand
{
    internal VoiceCommand()
    {
    }

    internal VoiceCommand(VoiceCommand other) =>
        (IsAccepted, Intent, Slots, Words, Confidence, Start, End, DecidedAt, Evidence) =
        (
            other.IsAccepted,
            other.Intent,
            other.Slots,
            other.Words,
            other.Confidence,
            other.Start,
            other.End,
            other.DecidedAt,
            other.Evidence);

    /// <summary>Whether to act on it. If not, the rest is a best guess, or empty.</summary>
    public bool IsAccepted { get; internal init; }

    /// <summary>The grammar's words, in lower case, without the wake phrase.</summary>
    public string Text => string.Join(' ', Words.Select(word => word.Text));

    /// <summary>The name of the public rule that matched.</summary>
    public string Intent { get; internal init; } = "";

    /// <summary>The values that the grammar's tags took, by name.</summary>
    public IReadOnlyDictionary<string, string> Slots { get; internal init; } = new Dictionary<string, string>();

    /// <summary>Each word, with its own time and confidence.</summary>
    public IReadOnlyList<RecognizedWord> Words { get; internal init; } = [];

    /// <summary>The estimated probability that exactly this command was said.</summary>
    public float Confidence { get; internal init; }

    /// <summary>When the speech began.</summary>
    public TimeSpan Start { get; internal init; }

    /// <summary>When the speech ended.</summary>
    public TimeSpan End { get; internal init; }

    /// <summary>How much audio had been consumed when this came out, look-ahead included.</summary>
    public TimeSpan DecidedAt { get; internal init; }

    /// <summary>What the confidence was made from.</summary>
    internal Hypothesis? Evidence { get; init; }

    /// <inheritdoc cref="Text"/>
    public override string ToString() => Text;
}

/// <summary>One word of a command.</summary>
public sealed class RecognizedWord
{
    internal RecognizedWord()
    {
    }

    /// <summary>The word as the grammar has it, in lower case.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The estimated probability that this word was said.</summary>
    public float Confidence { get; internal init; }

    /// <summary>When the word began.</summary>
    public TimeSpan Start { get; internal init; }

    /// <summary>When the word ended.</summary>
    public TimeSpan End { get; internal init; }
}
