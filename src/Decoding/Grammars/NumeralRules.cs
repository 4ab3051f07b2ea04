using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// The built-in rules <c>digit</c>, <c>digits</c> and <c>number</c>, and the numerals that their words stand for.
/// </summary>
internal static class NumeralRules
{
    private static readonly Dictionary<string, int> Values = new(
    [
        .. NumberWords.Small.Select((word, value) => KeyValuePair.Create(word, value)),
        .. NumberWords.Tens.Select((word, i) => KeyValuePair.Create(word, 20 + 10 * i)),
        new("oh", 0), new("niner", 9), new("a", 1), new("and", 0),
    ]);

    public static IEnumerable<Rule> All()
    {
        var units = $"({string.Join('|', NumberWords.Small.Take(1..10))} | niner)";
        var below100 =
            $"({units} | {string.Join('|', NumberWords.Small.Skip(10))} | ({string.Join('|', NumberWords.Tens)}) [{units}])";
        var below1000 = $"({below100} | {units} hundred [[and] {below100}])";
        var rules = JsgfParser.Parse(
            $"""
            <digit> = zero | oh | {units};
            <number> = zero | {below100} | (a | {below100}) hundred [[and] {below100}]
                     | (a | {below1000}) thousand [[and] {below1000}];
            """,
            "built-in rules").Rules;

        var digit = new Expansion.Marked(rules[0].Body, new Mark.Numeral(IsDigit: true));
        yield return rules[0] with { Body = digit };
        yield return rules[0] with { Name = "digits", Body = new Expansion.Repeat(digit, 1, null) };
        yield return rules[1] with { Body = new Expansion.Marked(rules[1].Body, new Mark.Numeral(IsDigit: false)) };
    }

    public static int ValueOf(IEnumerable<string> words) => words.Aggregate(0, (value, word) => word switch
    {
        "thousand" => value * 1000,
        "hundred" => value / 1000 * 1000 + value % 1000 * 100,
        _ => value + Values[word],
    });
}
