using System.Text.Json;

namespace Readback.Decoding;

/// <summary>What a phrase asks for.</summary>
internal sealed record Meaning(string Intent, IReadOnlyDictionary<string, string> Slots)
{
    /// <summary>Every value of each slot, in order. <see cref="Slots"/> has the last.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Values { get; init; } = OneEach(Slots);

    /// <inheritdoc cref="VoiceCommand.Semantics"/>
    public JsonElement Semantics { get; init; }

    /// <summary>The positions of the words that a tag covers.</summary>
    public IReadOnlySet<int> SlotWords { get; init; } = new HashSet<int>();

    /// <summary>
    /// The words that the grammar writes otherwise than they were said, by the position of the first spoken one.
    /// </summary>
    /// <remarks>Garbage does not count in these positions.</remarks>
    public IReadOnlyDictionary<int, (string Text, int Count)> Spellings { get; init; } = new Dictionary<int, (string, int)>();

    public static Dictionary<string, IReadOnlyList<string>> OneEach(IReadOnlyDictionary<string, string> slots) =>
        slots.ToDictionary(slot => slot.Key, IReadOnlyList<string> (slot) => [slot.Value]);

    public static Meaning Of(VoiceCommand command) =>
        new(command.Intent, command.Slots) { Values = command.Values, Semantics = command.Semantics };

    /// <summary>The words as the grammar writes them: "one oh one" becomes "101", as sure as the least of them.</summary>
    public List<RecognizedWord> Respell(List<RecognizedWord> spoken)
    {
        var written = new List<RecognizedWord>();
        for (int at = 0, position = 0; at < spoken.Count;)
        {
            if (spoken[at].IsGuess)
            {
                written.Add(spoken[at++]);
                continue;
            }

            var (text, count) = Spellings.GetValueOrDefault(position, (spoken[at].Text, 1));
            var parts = spoken.GetRange(at, count);
            written.Add(new RecognizedWord
            {
                Text = text,
                Confidence = parts.Min(part => part.Confidence),
                Start = parts[0].Start,
                End = parts[^1].End,
            });
            (at, position) = (at + count, position + count);
        }

        return written;
    }
}
