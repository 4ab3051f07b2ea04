using System.Text;

namespace Readback.Decoding;

/// <summary>
/// Applies the marks along a phrase's path, from the inside out. An item that matched no words fills no slot, unless its tag
/// has a value.
/// </summary>
internal sealed class SlotFiller(IReadOnlyList<string> words)
{
    /// <summary>Takes the fixed values that no slot is around.</summary>
    private const string SpareSlot = "value";

    private readonly Piece[] pieces = [.. words.Select(word => new Piece(word, IsDigit: false))];
    private readonly Dictionary<string, IReadOnlyList<string>> slots = [];
    private readonly List<(string Text, bool IsFixed)> values = [];
    private readonly Stack<(int Word, int Value)> starts = [];

    /// <summary>The positions of the words that some mark has covered.</summary>
    public HashSet<int> TaggedWords { get; } = [];

    public void Open(int position) => starts.Push((position, values.Count));

    public void Close(Mark mark, int position)
    {
        var (firstWord, firstValue) = starts.Pop();
        var item = firstWord..position;
        TaggedWords.UnionWith(Enumerable.Range(firstWord, position - firstWord));
        switch (mark)
        {
            case Mark.Slot slot when (slot.Fixed ?? TakeValue(item, firstValue)) is { } value:
                slots[slot.Name] = [.. slots.GetValueOrDefault(slot.Name, []), value];
                break;
            case Mark.Value { Fixed: { } value }:
                TakeValue(item, firstValue);
                values.Add((value, IsFixed: true));
                break;
            case Mark.Value when values.Count == firstValue && TakeValue(item, firstValue) is { } said:
                values.Add((said, IsFixed: false));
                break;
            case Mark.Reading reading:
                var read = reading.Read([.. pieces[item].Select(piece => piece.Text).Where(text => text.Length > 0)]);
                pieces.AsSpan(item).Fill(new Piece("", IsDigit: false));
                pieces[firstWord] = new Piece(read, reading.IsDigit);
                break;
        }
    }

    /// <summary>Returns every value of each slot, in order.</summary>
    public Dictionary<string, IReadOnlyList<string>> Finish()
    {
        values.RemoveAll(value => !value.IsFixed);
        if (TakeValue(0..0, 0) is { } spare)
            slots.TryAdd(SpareSlot, [spare]);
        return slots;
    }

    private static string Join(Piece[] pieces)
    {
        var text = new StringBuilder(pieces[0].Text);
        foreach (var (before, piece) in pieces.Zip(pieces.Skip(1)))
            text.Append(piece.Text.Length == 0 || (before.IsDigit && piece.IsDigit) ? "" : " ").Append(piece.Text);
        return text.ToString();
    }

    /// <summary>The values within an item, which are used up; or else its words; or else null.</summary>
    private string? TakeValue(Range item, int firstValue)
    {
        if (values.Count == firstValue)
            return pieces[item] is [_, ..] said ? Join(said) : null;
        var text = string.Join(' ', values.Skip(firstValue).Select(value => value.Text));
        values.RemoveRange(firstValue, values.Count - firstValue);
        return text;
    }

    private readonly record struct Piece(string Text, bool IsDigit);
}
