namespace Readback.Decoding;

/// <summary>
/// Words that turn a command into its opposite or a question, and that could pass for courtesies: "no" for "now", "did you" for
/// "could you". They compete with the courtesies in the graph, and veto the breath if they win. All other words veto it by
/// being unexplained.
/// </summary>
internal static class Decoys
{
    private static readonly string[] Phrases =
    [
        "no", "not", "don't", "do not", "never", "can't", "won't", "couldn't", "wouldn't", "shouldn't", "didn't", "wait",
        "did you", "do you", "should you", "should i", "did i",
    ];

    public static IEnumerable<WordGraph> Graphs => Phrases.Select(phrase => WordGraph.Sentence(phrase.Split(' ')));

    /// <summary>What each pays beside its words: about as much as a courtesy.</summary>
    public static float Score => -MathF.Log(2 * Phrases.Length);

    /// <summary>Whether a word from the loop of courtesies is a decoy's, and none of those that a grammar allows.</summary>
    public static bool Include(string word, WordGraph courtesies) =>
        Phrases.Any(phrase => phrase.Split(' ')[0] == word) && !courtesies.Vocabulary.Contains(word);
}
