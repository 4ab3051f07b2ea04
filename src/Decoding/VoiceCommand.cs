namespace Readback.Decoding;

/// <summary>One utterance, and what the recogniser made of it. Times count from the start of the audio.</summary>
public sealed class VoiceCommand
{
    internal VoiceCommand()
    {
    }

    internal VoiceCommand(VoiceCommand other) =>
        (IsAccepted, Intent, Slots, Values, Words, Confidence, Start, End, DecidedAt, Reason) =
        (
            other.IsAccepted,
            other.Intent,
            other.Slots,
            other.Values,
            other.Words,
            other.Confidence,
            other.Start,
            other.End,
            other.DecidedAt,
            other.Reason);

    /// <summary>Whether to act on it. If not, the rest is the command that it came closest to, or empty.</summary>
    public bool IsAccepted { get; internal init; }

    /// <summary>Why it was not accepted.</summary>
    public RejectionReason Reason { get; internal init; }

    /// <summary>The grammar's words, in lower case, without the wake phrase, courtesies or garbage.</summary>
    public string Text => string.Join(' ', Words.Where(word => !word.IsGuess).Select(word => word.Text));

    /// <summary>The name of the public rule that matched.</summary>
    public string Intent { get; internal init; } = "";

    /// <summary>The values that the grammar's tags took, by name. A slot that was filled twice has the last.</summary>
    public IReadOnlyDictionary<string, string> Slots { get; internal init; } = new Dictionary<string, string>();

    /// <summary>Every value that each slot took, in order.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Values { get; internal init; } =
        new Dictionary<string, IReadOnlyList<string>>();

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

    /// <summary>Whether it is no word of the grammar, but a guess at what a tagged <c>&lt;GARBAGE&gt;</c> matched.</summary>
    public bool IsGuess { get; internal init; }

    /// <summary>The estimated probability that this word was said.</summary>
    public float Confidence { get; internal init; }

    /// <summary>When the word began.</summary>
    public TimeSpan Start { get; internal init; }

    /// <summary>When the word ended.</summary>
    public TimeSpan End { get; internal init; }
}
