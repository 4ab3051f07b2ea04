using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>A way out of a state.</summary>
internal readonly record struct SearchArc(int To, float Score);

/// <summary>An HMM state, or a non-emitting state, which takes no time and leads only to HMM states.</summary>
/// <param name="Senone">What the state sounds like, or <see cref="NonEmitting"/> or <see cref="Garbage"/>.</param>
/// <param name="Label">What a path records on leaving the state, or <see cref="NoLabel"/>.</param>
/// <param name="FirstArc">
/// Its arcs are those of the graph from this one up to, but not including, <paramref name="EndArc"/>.
/// </param>
internal readonly record struct SearchState(int Senone, float SelfLoopScore, int Label, int FirstArc, int EndArc)
{
    public const int NonEmitting = -1;

    /// <summary>Sounds like any speech.</summary>
    public const int Garbage = -2;

    public const int NoLabel = -1;

    /// <summary>A number for the word that ends when a path leaves the state; 0 if none does.</summary>
    public int Word { get; init; }
}

/// <summary>What the search walks: flat arrays of states and arcs, with all scores as log-probabilities. Immutable.</summary>
/// <param name="Entry">The non-emitting state where paths begin.</param>
internal sealed record SearchGraph(SearchState[] States, SearchArc[] Arcs, int Entry)
{
    /// <summary>The filler model: any English at all. The state of each senone has that senone's number.</summary>
    public static SearchGraph Filler(SenoneBigram bigram)
    {
        var states = new List<SearchState>();
        var arcs = new List<SearchArc>();
        var transitions = bigram.Transitions.ToLookup(transition => transition.From);
        for (var senone = 0; senone < bigram.SelfLoops.Length; senone++)
        {
            var first = arcs.Count;
            arcs.AddRange(
                transitions[senone].Select(step => new SearchArc(step.To, MathF.Log(step.Probability)))
                    .OrderByDescending(arc => arc.Score));
            states.Add(new SearchState(senone, MathF.Log(bigram.SelfLoops[senone]), SearchState.NoLabel, first, arcs.Count));
        }

        arcs.Add(new SearchArc(SenoneTree.Silence, 0));
        states.Add(new SearchState(SearchState.NonEmitting, 0, SearchState.NoLabel, arcs.Count - 1, arcs.Count));
        return new SearchGraph([.. states], [.. arcs], states.Count - 1);
    }
}
