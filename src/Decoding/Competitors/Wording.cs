namespace Readback.Decoding;

/// <summary>Which differences of wording never change a command.</summary>
internal static class Wording
{
    /// <summary>Whether two words differ at most as articles do, or by the ending of a plural or a past tense.</summary>
    public static bool AreSame(string first, string second) =>
        Articles.Normalize(first) == Articles.Normalize(second) || IsInflected(first, second) || IsInflected(second, first);

    /// <summary>The same for whole commands, in which an article may also be missing.</summary>
    public static bool AreSame(IEnumerable<string> first, IEnumerable<string> second) =>
        WithoutArticles(first).SequenceEqual(WithoutArticles(second), EqualityComparer<string>.Create((a, b) => AreSame(a!, b!)));

    public static IEnumerable<string> WithoutArticles(IEnumerable<string> words) => words.Where(word => !Articles.Include(word));

    private static bool IsInflected(string word, string stem) =>
        stem.Length > 2 && word.StartsWith(stem, StringComparison.Ordinal)
        && (word[stem.Length..] is "s" or "'s" or "s'" or "es" or "ed" || (stem[^1] == 'e' && word[stem.Length..] is "d"));
}
