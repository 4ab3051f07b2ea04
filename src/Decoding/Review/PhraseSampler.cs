namespace Readback.Decoding;

/// <summary>Draws phrases from a grammar, to show what it holds.</summary>
internal static class PhraseSampler
{
    private const int TriesPerPhrase = 20;
    private const int MaxSteps = 2000;

    /// <summary>Up to so many different phrases of each public rule, in the rules' order.</summary>
    public static IEnumerable<string[]> Draw(Grammar grammar, int count, Random random) =>
        grammar.Automaton.Start.Arcs.SelectMany(intent => Enumerable.Range(0, count * TriesPerPhrase)
            .Select(_ => Walk(intent.To, random))
            .Where(words => words.Length > 0)
            .DistinctBy(words => string.Join(' ', words))
            .Take(count));

    /// <summary>Gives no words if it runs into a dead end.</summary>
    private static string[] Walk(Node node, Random random)
    {
        var words = new List<string>();
        for (var steps = 0; node.Arcs.Count > 0 && steps < MaxSteps; steps++)
        {
            if (node.Word is { } word)
                words.Add(word.Text);
            node = node.Arcs[random.Next(node.Arcs.Count)].To;
        }

        return node.Intent is null ? [] : [.. words];
    }
}
