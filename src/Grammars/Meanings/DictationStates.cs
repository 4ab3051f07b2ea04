namespace Readback.Decoding;

/// <summary>Finds the states of a grammar at which garbage may follow whose words a program is given.</summary>
internal static class DictationStates
{
    private const string Marker = "xyzzy";

    /// <summary>The automaton of words has no tags, so the shortest phrase through each garbage is interpreted.</summary>
    public static HashSet<int> Of(Grammar grammar)
    {
        var states = grammar.Words.States;
        var arcs = states.SelectMany((state, from) => state.Arcs.Select(arc => (From: from, arc.Word, arc.To))).ToList();
        var garbage = arcs.FindAll(arc => arc.Word == WordGraph.Garbage);
        if (garbage is [])
            return [];
        var before = ShortestPaths([0], arcs.ToLookup(arc => arc.From, arc => (arc.Word, arc.To)));
        var after = ShortestPaths(
            Enumerable.Range(0, states.Length).Where(state => states[state].IsFinal),
            arcs.ToLookup(arc => arc.To, arc => (arc.Word, arc.From)));
        return
        [
            .. from arc in garbage
               where after.ContainsKey(arc.To)
               let words = (string[])[.. WordsTo(arc.From, before).Reverse(), arc.Word, .. WordsTo(arc.To, after)]
               let meaning = grammar.Interpret(words, Array.ConvertAll(words, word => word == WordGraph.Garbage ? Marker : word))
               let given = $"{string.Concat(meaning?.Values.Values.SelectMany(some => some) ?? [])}{meaning?.Semantics}"
               where given.Contains(Marker, StringComparison.Ordinal)
               select arc.From,
        ];
    }

    /// <summary>For each state that can be reached, the last step on the way to it, breadth first.</summary>
    private static Dictionary<int, (string Word, int From)?> ShortestPaths(
        IEnumerable<int> starts, ILookup<int, (string Word, int To)> arcs)
    {
        var steps = starts.ToDictionary(state => state, (string, int)? (_) => null);
        for (var waiting = new Queue<int>(steps.Keys); waiting.TryDequeue(out var state);)
        {
            foreach (var arc in arcs[state].Where(arc => steps.TryAdd(arc.To, (arc.Word, state))))
                waiting.Enqueue(arc.To);
        }

        return steps;
    }

    private static IEnumerable<string> WordsTo(int state, Dictionary<int, (string Word, int From)?> steps)
    {
        for (var step = steps[state]; step is var (word, from); step = steps[from])
            yield return word;
    }
}
