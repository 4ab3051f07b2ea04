namespace Readback.Decoding;

/// <summary>What a phrase asks for.</summary>
internal sealed record Meaning(string Intent, IReadOnlyDictionary<string, string> Slots);

/// <summary>
/// Finds the intent and slots of some words by following all paths through the rules at once. Where a phrase can be read
/// in several ways, earlier rules and alternatives win, and optional or repeated items take as much as they can.
/// </summary>
internal static class PhraseInterpreter
{
    /// <summary>Returns null if the grammar does not hold the phrase.</summary>
    public static Meaning? Interpret(RuleAutomaton automaton, IReadOnlyList<string> words)
    {
        var paths = Spread([new Path(automaton.Start, null)], 0);
        foreach (var (index, word) in words.Index())
            paths = Spread(
                from path in paths where path.Node.Word?.Text == word select path with { Node = path.Node.Jumps[0].To },
                index + 1);
        return paths.Find(path => path.Node.Intent is not null) is { } whole
            ? new Meaning(whole.Node.Intent!, FillSlots(whole.Crossed, words))
            : null;
    }

    /// <summary>Follows every jump, depth first, which keeps the paths in order of preference.</summary>
    private static List<Path> Spread(IEnumerable<Path> paths, int position)
    {
        var stopped = new List<Path>();
        var seen = new HashSet<Node>();
        var waiting = new Stack<Path>(paths.Reverse());
        while (waiting.TryPop(out var path))
        {
            var (node, crossed) = path;
            if (!seen.Add(node))
                continue;
            if (node.IsStop)
            {
                stopped.Add(path);
                continue;
            }

            crossed = node.Opens || node.Closes is not null ? new Crossing(node.Closes, position, crossed) : crossed;
            for (var i = node.Jumps.Count - 1; i >= 0; i--)
                waiting.Push(new Path(node.Jumps[i].To, crossed));
        }

        return stopped;
    }

    private static Dictionary<string, string> FillSlots(Crossing? last, IReadOnlyList<string> words)
    {
        var crossings = new Stack<Crossing>();
        for (; last is not null; last = last.Before)
            crossings.Push(last);

        var filler = new SlotFiller(words);
        foreach (var (mark, position, _) in crossings)
        {
            if (mark is null)
                filler.Open(position);
            else
                filler.Close(mark, position);
        }

        return filler.Finish();
    }

    private sealed record Path(Node Node, Crossing? Crossed);

    /// <summary>The start of a marked item, which has no mark, or its end.</summary>
    private sealed record Crossing(Mark? Mark, int Position, Crossing? Before);
}
