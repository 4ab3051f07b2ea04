namespace Readback.Decoding;

/// <summary>Spelling, by the letters' names or in the ICAO alphabet. The value is in capitals.</summary>
internal static class LetterRules
{
    public static IEnumerable<BuiltInRule> All =>
    [
        new("letters", "<letter>+", string.Concat) { IsPublic = true },

        // "Double u" is a w, and so no u is doubled.
        new(
            "letter",
            """
            [double] (a | b | c | d | e | f | g | h | i | j | k | l | m | n | o | p | q | r | s | t | v | w | x | y | z | zed
            | alpha | bravo | charlie | delta | echo | foxtrot | golf | hotel | india | juliet | kilo | lima | mike | november
            | oscar | papa | quebec | romeo | sierra | tango | uniform | victor | whiskey | x ray | yankee | zulu)
            | u
            """,
            words => words is ["double", var letter, ..] ? new string(Initial(letter), 2) : $"{Initial(words[0])}"),
    ];

    private static char Initial(string word) => char.ToUpperInvariant(word[0]);
}
