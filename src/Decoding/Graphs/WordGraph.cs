namespace Readback.Decoding;

/// <summary>A word that leads to another state.</summary>
/// <param name="Score">A log-probability.</param>
internal readonly record struct WordArc(string Word, int To, float Score);

/// <summary>A point between words: what may come next, and whether the phrase may end here.</summary>
internal sealed record WordState(WordArc[] Arcs, bool IsFinal);

/// <summary>The phrases to listen for, as an automaton over words that starts in state 0.</summary>
internal sealed record WordGraph(WordState[] States)
{
    /// <summary>For the graphs that are built from this one.</summary>
    public GraphLimit Limit { get; init; } = GraphLimit.Full;

    public static WordGraph Sentence(IReadOnlyList<string> words) =>
        new WordGraph([new WordState([], IsFinal: true)]).After(words);

    /// <summary>The same phrases, each with some words before it.</summary>
    public WordGraph After(IReadOnlyList<string> words) => this with
    {
        States =
        [
            .. words.Select((word, i) => new WordState([new WordArc(word, i + 1, 0)], IsFinal: false)),
            .. States.Select(
                state => state with { Arcs = [.. state.Arcs.Select(arc => arc with { To = arc.To + words.Count })] }),
        ],
    };
}
