using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>
/// Applies "correction" to the orders before it. The new words take the place of as few as they can, so that "turn left heading
/// one two zero, correction, one three zero" is still a turn to the left.
/// </summary>
internal static class Corrections
{
    private static readonly HashSet<string> NumberWords =
    [
        .. "zero oh one two three four five six seven eight nine niner ten eleven twelve thirteen fourteen fifteen".Split(' '),
        .. "sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety".Split(' '),
        "hundred", "thousand", "decimal", "point",
    ];

    /// <summary>The orders as they were finally meant; null if a correction fits none of them.</summary>
    public static Order[]? Apply(IEnumerable<Order> orders, Grammar grammar)
    {
        var meant = new List<Order>();
        foreach (var order in orders)
        {
            if (order.Intent != "correction")
                meant.Add(order);
            else if (!TryAmend(meant, order, grammar))
                return null;
        }

        return [.. meant];
    }

    /// <summary>
    /// A whole order of another kind takes the place of the last, for a missed action costs less than a wrong one.
    /// </summary>
    private static bool TryAmend(List<Order> meant, Order correction, Grammar grammar)
    {
        var words = correction.Words[1..];
        for (var i = meant.Count - 1; i >= 0; i--)
        {
            var old = meant[i];
            foreach (var (before, after) in Splices(old.Words, words))
            {
                if (grammar.Match(string.Join(' ', [.. before, .. words, .. after])) is not { } fit || fit.Intent != old.Intent)
                    continue;
                var keptDoubt = before.Concat(after).FirstOrDefault(word => word == old.Doubt);
                meant[i] = Order.Of(fit) with { Doubt = correction.Doubt ?? keptDoubt };
                return true;
            }
        }

        if (grammar.Match(string.Join(' ', words)) is not { } whole)
            return false;
        if (meant is [.., { Intent: not "callSign" }])
            meant.RemoveAt(meant.Count - 1);
        meant.Add(Order.Of(whole) with { Doubt = correction.Doubt });
        return true;
    }

    /// <summary>
    /// The old words that may stay on each side of the new, the most first. Old and new digits are never joined: 10,000 that is
    /// corrected to "four thousand" is not "one four thousand".
    /// </summary>
    private static IEnumerable<(string[] Before, string[] After)> Splices(string[] old, string[] added) =>
        from replaced in Enumerable.Range(1, old.Length)
        from start in Enumerable.Range(0, old.Length - replaced + 1).Reverse()
        let before = old[..start]
        let after = old[(start + replaced)..]
        where !AreJoined(before, added) && !AreJoined(added, after)
        select (before, after);

    private static bool AreJoined(string[] first, string[] second) =>
        first is [.., var last] && second is [var next, ..] && NumberWords.Contains(last) && NumberWords.Contains(next);
}
