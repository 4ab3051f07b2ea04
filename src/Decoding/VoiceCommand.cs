using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Readback.Decoding;

/// <summary>One utterance, and what the recogniser made of it. Times count from the start of the audio.</summary>
[JsonConverter(typeof(VoiceCommandConverter))]
public sealed class VoiceCommand
{
    internal VoiceCommand()
    {
    }

    internal VoiceCommand(VoiceCommand other)
    {
        (GrammarName, Audio, Context) = (other.GrammarName, other.Audio, other.Context);
        (Alternatives, SlotConfidences, Heard) = (other.Alternatives, other.SlotConfidences, other.Heard);
        (IsAccepted, Intent, Slots, Values, Semantics, Words, Confidence, Start, End, DecidedAt, Reason) =
        (
            other.IsAccepted,
            other.Intent,
            other.Slots,
            other.Values,
            other.Semantics,
            other.Words,
            other.Confidence,
            other.Start,
            other.End,
            other.DecidedAt,
            other.Reason);
    }

    /// <summary>Whether to act on it. If not, the rest is the command that it came closest to, or empty.</summary>
    public bool IsAccepted { get; internal init; }

    /// <summary>Why it was not accepted.</summary>
    public RejectionReason Reason { get; internal init; }

    /// <summary>The grammar's words, in lower case, without the wake phrase, courtesies or garbage.</summary>
    public string Text => string.Join(' ', Words.Where(word => !word.IsGuess).Select(word => word.Text));

    /// <summary>Which of a <see cref="GrammarSet"/> matched. It is empty for the answer to a question.</summary>
    public string GrammarName { get; internal init; } = "";

    /// <summary>The name of the public rule that matched.</summary>
    public string Intent { get; internal init; } = "";

    /// <summary>The values that the grammar's tags took, by name. A slot that was filled twice has the last.</summary>
    public IReadOnlyDictionary<string, string> Slots { get; internal init; } = new Dictionary<string, string>();

    /// <summary>Every value that each slot took, in order.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Values { get; internal init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>
    /// What the tags of an SRGS grammar made of it, nested and typed: the root rule's <c>out</c>. Its kind is
    /// <see cref="JsonValueKind.Undefined"/> if the grammar has none.
    /// </summary>
    public JsonElement Semantics { get; internal init; }

    /// <summary>Each word, with its own time and confidence.</summary>
    public IReadOnlyList<RecognizedWord> Words { get; internal init; } = [];

    /// <summary>The estimated probability that exactly this command was said.</summary>
    public float Confidence { get; internal init; }

    /// <summary>For each slot, the estimated probability that a command was said in which it has this value.</summary>
    public IReadOnlyDictionary<string, float> SlotConfidences { get; internal init; } = new Dictionary<string, float>();

    /// <summary>Other meanings that the speech may have had, the likeliest first. None of them is accepted.</summary>
    public IReadOnlyList<VoiceCommand> Alternatives { get; internal init; } = [];

    /// <summary>
    /// For a rejected result, a rough guess at what was said, in any English words. Show it, but do not act on it.
    /// </summary>
    public string Heard { get; internal init; } = "";

    /// <summary>
    /// The commands that were accepted together, in order and this one among them, for a program that acts on them as one.
    /// Each of them also comes by itself. A rejected result is alone in its breath.
    /// </summary>
    public IReadOnlyList<VoiceCommand> Breath { get => field ?? [this]; internal set; }

    /// <summary>When the speech began.</summary>
    public TimeSpan Start { get; internal init; }

    /// <summary>When the speech ended.</summary>
    public TimeSpan End { get; internal init; }

    /// <summary>How much audio had been consumed when this came out, look-ahead included.</summary>
    public TimeSpan DecidedAt { get; internal init; }

    /// <summary>The speech, with up to 0.2 s on each side, if <see cref="RecognizerOptions.KeepAudio"/> asks for it.</summary>
    public AudioClip? Audio { get; internal init; }

    /// <summary>What was being listened for. Past the recogniser only an answer has it, so as to keep no grammar alive.</summary>
    internal ListeningContext? Context { get; set; }

    internal Meaning Meaning => new(Intent, Slots) { Values = Values, Semantics = Semantics };

    /// <summary>A slot's value as a number, a time or a member of an enum.</summary>
    /// <typeparam name="T">
    /// An enum, string, bool, int, long, float, double, decimal, <see cref="TimeSpan"/>, <see cref="TimeOnly"/> or
    /// <see cref="DateOnly"/>. With a nullable one, such as <c>int?</c>, a slot that was not filled gives null.
    /// </typeparam>
    /// <exception cref="KeyNotFoundException">The slot was not filled.</exception>
    /// <exception cref="FormatException">Its value is not of that type.</exception>
    public T Get<T>(string slot) =>
        Slots.TryGetValue(slot, out var text) ? Parse<T>(slot, text)
        : Nullable.GetUnderlyingType(typeof(T)) is not null ? default!
        : throw new KeyNotFoundException($"\"{Text}\" did not fill the slot '{slot}'");

    /// <summary>Like <see cref="Get"/>, but returns false if the slot was not filled, or its value is not of that type.</summary>
    public bool TryGet<T>(string slot, [MaybeNullWhen(false)] out T value)
    {
        var parsed = Slots.TryGetValue(slot, out var text) ? SlotValue.Parse(text, typeof(T)) : null;
        value = parsed is null ? default : (T)parsed;
        return parsed is not null;
    }

    /// <summary>Like <see cref="Get"/>, for every value that the slot took. There are none if it was not filled.</summary>
    /// <exception cref="FormatException">A value is not of that type.</exception>
    public IReadOnlyList<T> GetAll<T>(string slot) =>
        [.. Values.GetValueOrDefault(slot, []).Select(text => Parse<T>(slot, text))];

    /// <inheritdoc cref="Text"/>
    public override string ToString() => Text;

    private static T Parse<T>(string slot, string text) => (T)(SlotValue.Parse(text, typeof(T)) ?? throw new FormatException(
        $"the slot '{slot}' holds '{text}', which is no {(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T)).Name}"));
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
