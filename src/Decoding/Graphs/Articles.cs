namespace Readback.Decoding;

/// <summary>
/// The rule for "a", "an" and "the": they are too brief to tell apart, and one for another never changes a command. So they count
/// as one word wherever readings are compared, and paths that differ only in them are not competitors.
/// </summary>
internal static class Articles
{
    public static bool Include(string word) => word is "a" or "an" or "the";

    /// <summary>
    /// Whether an "a" is no article, because another letter could stand in its place. Said as a schwa, it would fit any breath.
    /// </summary>
    public static bool IsLetter(WordArc arc, WordState from) =>
        arc.Word == "a" && from.Arcs.Any(other => other.To == arc.To && other.Word is [>= 'b' and <= 'z']);

    /// <summary>The word that stands for this one in a comparison.</summary>
    public static string Normalize(string word) => Include(word) ? "a" : word;
}
