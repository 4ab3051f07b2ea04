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

    private readonly Dictionary<Jump[], int> statesByArrival = new(SameJumps.Instance);
    private readonly Dictionary<Jump[], int> statesBySubset = new(SameJumps.Instance);
    private readonly List<Jump[]> subsets = [];
    private int visits;

    public static WordGraph Run(RuleAutomaton automaton, GraphLimit limit)
    {
        var determinizer = new Determinizer(limit);
        determinizer.StateOf([new Jump(automaton.Start)]);
        var states = new List<WordState>();
        while (states.Count < determinizer.subsets.Count)
            states.Add(determinizer.Explore(determinizer.subsets[states.Count]));
        return new WordGraph([.. states]) { Limit = limit };
    }

    private static float Rounded(float score) => Math.Max(MinScore, MathF.Round(score / ScoreStep) * ScoreStep);

    /// <summary>The words that may come next share the probability by their weights.</summary>
    private WordState Explore(Jump[] subset)
    {
        var arcs = new List<WordArc>();
        foreach (var word in subset.Where(member => member.To.Word is not null).GroupBy(member => member.To.Word!.Text))
        {
            var best = word.Max(member => member.Score);
            var next = StateOf([.. word.Select(member => new Jump(member.To.Jumps[0].To, member.Score - best))]);
            arcs.Add(new WordArc(word.Key, next, best));
        }

        var total = MathF.Log(arcs.Sum(arc => MathF.Exp(arc.Score)));
        return new WordState(
            [.. arcs.Select(arc => arc with { Score = arc.Score - total })], subset.Any(member => member.To.Intent is not null));
    }

    private int StateOf(Jump[] arrivals)
    {
        if (statesByArrival.TryGetValue(arrivals, out var state))
            return state;
        var subset = Closure(arrivals);
        if (!statesBySubset.TryGetValue(subset, out state))
        {
            statesBySubset[subset] = state = subsets.Count;
            subsets.Add(subset);
        }

        return statesByArrival[arrivals] = state;
    }

    /// <summary>The words and ends that can be reached without a word, each with its best score.</summary>
    private Jump[] Closure(Jump[] arrivals)
    {
        var reached = new Dictionary<Node, float>();
        var waiting = new Stack<Jump>(arrivals);
        while (waiting.TryPop(out var jump))
        {
            limit.Check(++visits / VisitsPerState);
            if (reached.TryGetValue(jump.To, out var known) && known >= jump.Score)
                continue;
            reached[jump.To] = jump.Score;
            foreach (var onward in jump.To.Word is null ? jump.To.Jumps : [])
                waiting.Push(onward with { Score = Rounded(jump.Score + onward.Score) });
        }

        return [.. from pair in reached where pair.Key.IsStop orderby pair.Key.Id select new Jump(pair.Key, pair.Value)];
    }

    private sealed class SameJumps : IEqualityComparer<Jump[]>
    {
        public static SameJumps Instance { get; } = new();

        public bool Equals(Jump[]? x, Jump[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(Jump[] jumps) => jumps.Aggregate(0, HashCode.Combine);
    }
}
