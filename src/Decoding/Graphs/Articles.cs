namespace Readback.Decoding;

/// <summary>
/// The rule for "a", "an" and "the": they are too brief to tell apart, and one for another never changes a command. So they count
/// as one word wherever readings are compared, and paths that differ only in them are not competitors.
/// </summary>
internal static class Articles
{
    public static bool Include(string word) => word is "a" or "an" or "the";

    /// <summary>The word that stands for this one in a comparison.</summary>
    public static string Normalize(string word) => Include(word) ? "a" : word;
}
