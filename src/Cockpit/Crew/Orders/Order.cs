using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>One part of a transmission, in the terms of <c>cockpit.gram</c>.</summary>
/// <param name="Doubt">A word of it that was not heard clearly enough, if there is one.</param>
internal sealed record Order(string Intent, IReadOnlyDictionary<string, string> Slots, string[] Words, string? Doubt)
{
    public string Text => string.Join(' ', Words);

    /// <summary>Whether it belongs to the conversation, and moves no control by itself.</summary>
    public bool IsTalk => Intent is "ask" or "checklist" or "check" or "confirm" or "cancel";

    /// <summary>The number that its slots add up to.</summary>
    public int Total =>
        10_000 * Number("tenThousands") + 1000 * Number("thousands") + 100 * (Number("hundreds") + Number("level"));

    public string this[string slot] => Slots.GetValueOrDefault(slot, "");

    public static Order Of(VoiceCommand command)
    {
        var order = new Order(command.Intent, command.Slots, [.. command.Words.Select(word => word.Text)], Doubt: null);
        return order with { Doubt = Clarity.DoubtIn(order, command) };
    }

    public bool Has(string slot) => Slots.ContainsKey(slot);

    /// <summary>A slot's groups of digits, joined up: "twenty nine ninety two" is 2992.</summary>
    public string Digits(string slot) =>
        string.Concat(this[slot].Split(' ').Select(group => group is "zero" or "oh" ? "0" : group));

    /// <summary>0 if the slot is empty.</summary>
    public int Number(string slot) => Has(slot) ? int.Parse(Digits(slot), provider: null) : 0;
}
