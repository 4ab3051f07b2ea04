using System.Globalization;
using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>What the pilot said, in the terms of <c>cockpit.gram</c>.</summary>
internal sealed record Order(string Intent, IReadOnlyDictionary<string, string> Slots, string Text, float Confidence)
{
    /// <summary>The number that its slots add up to.</summary>
    public int Number =>
        Digits("value") + 10_000 * Digits("tenThousands") + 100 * Digits("level")
        + 1000 * Digits("thousands") + 100 * Digits("hundreds") + 10 * Digits("tens") + Digits("units");

    public string this[string slot] => Slots.GetValueOrDefault(slot, "");

    public static Order Of(VoiceCommand command) => new(command.Intent, command.Slots, command.Text, command.Confidence);

    public int Digits(string slot) => this[slot].Length == 0 ? 0 : int.Parse(this[slot], CultureInfo.InvariantCulture);
}
