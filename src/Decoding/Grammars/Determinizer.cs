namespace Readback.Decoding;

/// <summary>
/// Turns a rule automaton into a word graph with one path for each phrase, by the weighted subset construction.
/// The search then never follows the same words twice.
/// </summary>
internal sealed class Determinizer(GraphLimit limit)
{
    /// <summary>Scores that are carried over are rounded and bounded, so that there are finitely many subsets.</summary>
    private const float ScoreStep = 0.25f;
    private const float MinScore = -12;

    /// <summary>How many nodes may be visited for each state that a graph may have, before the grammar is refused.</summary>
    private const int VisitsPerState = 4;

    private readonly Dictionary<EpsilonArc[], int> statesByArrival = new(SubsetComparer.Instance);
    private readonly Dictionary<EpsilonArc[], int> statesBySubset = new(SubsetComparer.Instance);
    private readonly List<EpsilonArc[]> subsets = [];
    private int visits;

    public static WordGraph Run(RuleAutomaton automaton, GraphLimit limit)
    {
        var determinizer = new Determinizer(limit);
        determinizer.StateOf([new EpsilonArc(automaton.Start)]);
        var states = new List<WordState>();
        while (states.Count < determinizer.subsets.Count)
            states.Add(determinizer.Explore(determinizer.subsets[states.Count]));
        return new WordGraph([.. states]) { Limit = limit };
    }

    private static float Rounded(float score) => Math.Max(MinScore, MathF.Round(score / ScoreStep) * ScoreStep);

    /// <summary>The words that may come next share the probability by their weights.</summary>
    private WordState Explore(EpsilonArc[] subset)
    {
        var arcs = new List<WordArc>();
        foreach (var word in subset.Where(member => member.To.Word is not null).GroupBy(member => member.To.Word!.Text))
        {
            var best = word.Max(member => member.Score);
            var next = StateOf([.. word.Select(member => new EpsilonArc(member.To.Arcs[0].To, member.Score - best))]);
            arcs.Add(new WordArc(word.Key, next, best));
        }

        var total = MathF.Log(arcs.Sum(arc => MathF.Exp(arc.Score)));
        return new WordState(
            [.. arcs.Select(arc => arc with { Score = arc.Score - total })], subset.Any(member => member.To.Intent is not null));
    }

    private int StateOf(EpsilonArc[] arrivals)
    {
        if (statesByArrival.TryGetValue(arrivals, out var state))
            return state;
        var subset = EpsilonClosure(arrivals);
        if (!statesBySubset.TryGetValue(subset, out state))
        {
            statesBySubset[subset] = state = subsets.Count;
            subsets.Add(subset);
        }

        return statesByArrival[arrivals] = state;
    }

    /// <summary>The words and ends that can be reached without a word, each with its best score.</summary>
    private EpsilonArc[] EpsilonClosure(EpsilonArc[] arrivals)
    {
        var reached = new Dictionary<Node, float>();
        var waiting = new Stack<EpsilonArc>(arrivals);
        while (waiting.TryPop(out var arc))
        {
            limit.Check(++visits / VisitsPerState);
            if (reached.TryGetValue(arc.To, out var known) && known >= arc.Score)
                continue;
            reached[arc.To] = arc.Score;
            foreach (var onward in arc.To.Word is null ? arc.To.Arcs : [])
                waiting.Push(onward with { Score = Rounded(arc.Score + onward.Score) });
        }

        return
        [
            .. from pair in reached where pair.Key.IsImportant orderby pair.Key.Id select new EpsilonArc(pair.Key, pair.Value),
        ];
    }

    private sealed class SubsetComparer : IEqualityComparer<EpsilonArc[]>
    {
        public static SubsetComparer Instance { get; } = new();

        public bool Equals(EpsilonArc[]? x, EpsilonArc[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(EpsilonArc[] arcs) => arcs.Aggregate(0, HashCode.Combine);
    }
}
