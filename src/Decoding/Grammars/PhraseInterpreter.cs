namespace Readback.Decoding;

/// <summary>What a phrase asks for.</summary>
internal sealed record Meaning(string Intent, IReadOnlyDictionary<string, string> Slots)
{
    /// <summary>Every value of each slot, in order. <see cref="Slots"/> has the last.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Values { get; init; } = OneEach(Slots);

    /// <summary>The positions of the words that a tag covers.</summary>
    public IReadOnlySet<int> SlotWords { get; init; } = new HashSet<int>();

    public static Dictionary<string, IReadOnlyList<string>> OneEach(IReadOnlyDictionary<string, string> slots) =>
        slots.ToDictionary(slot => slot.Key, IReadOnlyList<string> (slot) => [slot.Value]);
}

/// <summary>
/// Finds the intent and slots of some words by following all paths through the rules at once. Where a phrase can be read
/// in several ways, earlier rules and alternatives win, and optional or repeated items take as much as they can.
/// </summary>
internal static class PhraseInterpreter
{
    /// <summary>Returns null if the grammar does not hold the phrase.</summary>
    /// <param name="spoken">
    /// What the slots are to take for each word, where garbage has been found already. If null, garbage matches any word that
    /// nothing else does.
    /// </param>
    public static Meaning? Interpret(RuleAutomaton automaton, IReadOnlyList<string> words, IReadOnlyList<string>? spoken)
    {
        var paths = EpsilonClosure([new Path(automaton.Start, null)], 0);
        foreach (var (index, word) in words.Index())
        {
            var matching = paths.Where(path => path.Node.Word?.Text == word)
                .Concat(paths.Where(path => spoken is null && path.Node.Word?.Text == WordGraph.Garbage));
            paths = EpsilonClosure(matching.Select(path => path with { Node = path.Node.Arcs[0].To }), index + 1);
        }

        return paths.Find(path => path.Node.Intent is not null) is { } whole ? MeaningOf(whole, spoken ?? words) : null;
    }

    /// <summary>Follows every arc, depth first, which keeps the paths in order of preference.</summary>
    private static List<Path> EpsilonClosure(IEnumerable<Path> paths, int position)
    {
        var stopped = new List<Path>();
        var seen = new HashSet<Node>();
        var waiting = new Stack<Path>(paths.Reverse());
        while (waiting.TryPop(out var path))
        {
            var (node, boundary) = path;
            if (!seen.Add(node))
                continue;
            if (node.IsImportant)
            {
                stopped.Add(path);
                continue;
            }

            boundary = node.Opens || node.Closes is not null ? new TagBoundary(node.Closes, position, boundary) : boundary;
            for (var i = node.Arcs.Count - 1; i >= 0; i--)
                waiting.Push(new Path(node.Arcs[i].To, boundary));
        }

        return stopped;
    }

    private static Meaning MeaningOf(Path whole, IReadOnlyList<string> words)
    {
        var boundaries = new Stack<TagBoundary>();
        for (var last = whole.LastBoundary; last is not null; last = last.Before)
            boundaries.Push(last);

        var filler = new SlotFiller(words);
        foreach (var (mark, position, _) in boundaries)
        {
            if (mark is null)
                filler.Open(position);
            else
                filler.Close(mark, position);
        }

        var values = filler.Finish();
        return new Meaning(whole.Node.Intent!, values.ToDictionary(slot => slot.Key, slot => slot.Value[^1]))
        {
            Values = values,
            SlotWords = filler.TaggedWords,
        };
    }

    private sealed record Path(Node Node, TagBoundary? LastBoundary);

    /// <summary>The start of a marked item, which has no mark, or its end.</summary>
    private sealed record TagBoundary(Mark? Mark, int Position, TagBoundary? Before);
}
