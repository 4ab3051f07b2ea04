namespace Readback.Speech.Recognition;

/// <summary>Writes the parts of a phrase that stand for all of it, in JSGF.</summary>
internal static class Subsets
{
    /// <summary>Articles, prepositions and conjunctions, which alone are no content.</summary>
    private static readonly HashSet<string> FunctionWords =
    [
        .. ("a an the and or but nor about above across after against along among around as at before behind below beside "
            + "between by down during for from in inside into near of off on onto out over through to toward under until up upon "
            + "with within without").Split(' '),
    ];

    /// <summary>There is an alternative for each word that may be the first one that counts.</summary>
    public static string Write(string[] words, SubsetMatchingMode mode, Func<string, string> quote)
    {
        var needsContent =
            mode is SubsetMatchingMode.SubsequenceContentRequired or SubsetMatchingMode.OrderedSubsetContentRequired;
        var mayHaveGaps = mode is SubsetMatchingMode.OrderedSubset or SubsetMatchingMode.OrderedSubsetContentRequired;
        var alternatives = Enumerable.Range(0, words.Length).Where(index => Counts(words[index])).Select(index => mayHaveGaps
            ? $"{Optional(words[..index].Where(word => !Counts(word)))} {quote(words[index])} {Optional(words[(index + 1)..])}"
            : $"{Leading(words[..index])} {quote(words[index])} {Trailing(words[(index + 1)..])}");
        return $"({string.Join(" | ", alternatives.DefaultIfEmpty("<VOID>"))})";

        bool Counts(string word) => !needsContent || !FunctionWords.Contains(Tokens.Fold(word));

        string Optional(IEnumerable<string> some) => string.Join(' ', some.Select(word => $"[{quote(word)}]"));

        string Leading(string[] before) =>
            before.Aggregate("", (earlier, word) => Counts(word) ? "" : $"[{earlier} {quote(word)}]");

        string Trailing(string[] after) => Enumerable.Reverse(after).Aggregate("", (later, word) => $"[{quote(word)} {later}]");
    }
}
