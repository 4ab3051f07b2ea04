using System.Numerics;
using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Expands a phone graph to HMM states, node by node. Phones meet at a junction for each node and pair of phones around it. A
/// junction is a non-emitting state, unless only one state follows, to which arcs then lead straight.
/// </summary>
/// <remarks>
/// The graph of a long list is most of a program's memory. So it is expanded twice, to count and then to fill arrays of just that
/// size, and nothing is allocated for a state.
/// </remarks>
internal sealed class TriphoneBuilder
{
    private const int StatesPerPhone = SenoneTree.StatesPerPhone;
    private const int Contexts = (int)PhoneArc.GarbagePhone + 1;

    private readonly PhoneGraph phones;
    private readonly SenoneTree tree;
    private readonly float[] selfLoops;
    private readonly bool forAlignment;

    // For each node: the phones that arrive and leave, as sets, its first junction, and its first arc in a chain of them.
    private readonly ulong[] arriving, leaving;
    private readonly int[] firstJunction, firstArc, nextArc;
    private readonly int[] stateOfJunction;

    // The states of the node at hand. A target is a state, or the complement of a junction.
    private readonly List<Draft> drafts = [];
    private readonly List<int> targets = [];
    private readonly List<int>[] entered = [.. Enumerable.Range(0, Contexts).Select(_ => new List<int>())];
    private readonly Dictionary<string, int> wordNumbers = [];

    private SearchState[] states = [];
    private SearchArc[] arcs = [];
    private int[] labels = [];
    private int stateCount, arcCount;

    /// <param name="forAlignment">Whether paths may begin with silence, and record every state instead of every phone.</param>
    public TriphoneBuilder(PhoneGraph phones, SenoneTree tree, float[] selfLoops, bool forAlignment)
    {
        (this.phones, this.tree, this.selfLoops, this.forAlignment) = (phones, tree, selfLoops, forAlignment);
        (arriving, leaving) = (new ulong[phones.Nodes], new ulong[phones.Nodes]);
        (firstJunction, firstArc, nextArc) = (new int[phones.Nodes + 1], new int[phones.Nodes], new int[phones.Arcs.Count]);
        Array.Fill(firstArc, -1);
        for (var index = phones.Arcs.Count - 1; index >= 0; index--)
        {
            var arc = phones.Arcs[index];
            leaving[arc.From] |= Bit(arc.Phoneme.Phone);
            arriving[arc.To] |= Bit(arc.Phoneme.Phone);
            (nextArc[index], firstArc[arc.From]) = (firstArc[arc.From], index);
        }

        for (var node = 0; node < phones.Nodes; node++)
        {
            var junctions = BitOperations.PopCount(arriving[node]) * BitOperations.PopCount(leaving[node]);
            firstJunction[node + 1] = firstJunction[node] + junctions;
            phones.Words.Limit.Check(firstJunction[node + 1] / StatesPerPhone);
        }

        stateOfJunction = new int[firstJunction[^1]];
    }

    public static bool IsLastState(in PhoneArc arc, int place) => arc.IsSilence || arc.IsGarbage || place == StatesPerPhone - 1;

    /// <summary>
    /// Returns the graph, the place of each state in the phone graph, and the state from which paths leave a hub.
    /// </summary>
    public (SearchGraph Graph, int[] Labels, int HubEntry) Build(int hub)
    {
        Expand(hub);
        (states, labels, arcs) = (new SearchState[stateCount], new int[stateCount], new SearchArc[arcCount]);
        var (entry, hubEntry) = Expand(hub);
        foreach (var state in states)
            Link(state);
        return (new SearchGraph(states, arcs, entry), labels, hubEntry);
    }

    private static ulong Bit(Phone phone) => 1UL << (int)phone;

    private static Phone First(ulong set) => (Phone)BitOperations.TrailingZeroCount(set);

    private static int Rank(ulong set, Phone member) => BitOperations.PopCount(set & (Bit(member) - 1));

    private static Phone AsContext(Phone phone) => phone == PhoneArc.GarbagePhone ? Phone.Silence : phone;

    private int JunctionAt(int node, Phone left, Phone right) =>
        firstJunction[node] + Rank(arriving[node], left) * BitOperations.PopCount(leaving[node]) + Rank(leaving[node], right);

    private (int Entry, int HubEntry) Expand(int hub)
    {
        (stateCount, arcCount) = (0, 0);
        var (entry, hubEntry, openings) = (0, 0, new List<int>());
        for (var node = 0; node < phones.Nodes; node++)
        {
            var isEntered = node == 0 || node == hub;
            for (var rest = leaving[node]; rest != 0; rest &= rest - 1)
            {
                ExpandPhone(node, First(rest));
                if (isEntered && (forAlignment || First(rest) != Phone.Silence))
                    openings.AddRange(entered[(int)Phone.Silence]);
            }

            // An entry leads to all that may follow a pause.
            if (isEntered)
                hubEntry = Add(SearchState.NonEmitting, SearchState.NoLabel, CollectionsMarshal.AsSpan(openings), drafts.Count);
            entry = node == 0 ? hubEntry : entry;
            openings.Clear();
            Flush();
        }

        return (entry, hubEntry);
    }

    /// <summary>The states of the arcs that leave a node with one phone, and the junctions before them.</summary>
    private void ExpandPhone(int node, Phone phone)
    {
        for (var lefts = arriving[node]; lefts != 0; lefts &= lefts - 1)
            entered[(int)First(lefts)].Clear();

        Span<int> firstStates = stackalloc int[Contexts];
        for (var index = firstArc[node]; index >= 0; index = nextArc[index])
        {
            var (arc, firstDraft) = (phones.Arcs[index], drafts.Count);
            for (var lefts = arc.Phoneme.Phone == phone ? arriving[node] : 0; lefts != 0; lefts &= lefts - 1)
            {
                var count = StatesFrom(new Context(arc, index, First(lefts), firstDraft), leaving[arc.To], place: 0, firstStates);
                entered[(int)First(lefts)].AddRange(firstStates[..count]);
            }
        }

        var firstOwn = drafts.Count;
        for (var lefts = arriving[node]; lefts != 0; lefts &= lefts - 1)
        {
            var next = CollectionsMarshal.AsSpan(entered[(int)First(lefts)]);
            stateOfJunction[JunctionAt(node, First(lefts), phone)] =
                next is [var only] ? only : Add(SearchState.NonEmitting, SearchState.NoLabel, next, firstOwn);
        }
    }

    /// <summary>
    /// Finds the states at one place in a phone, one for each senone that the next phones give it, and counts them.
    /// </summary>
    private int StatesFrom(in Context context, ulong rights, int place, Span<int> found)
    {
        var (arc, centre) = (context.Arc, context.Arc.Phoneme.Phone);
        Span<int> senones = stackalloc int[Contexts], next = stackalloc int[Contexts];
        for (var rest = rights; rest != 0; rest &= rest - 1)
        {
            senones[(int)First(rest)] = arc.IsGarbage
                ? SearchState.Garbage
                : tree.SenoneOf(new Triphone(AsContext(context.Left), centre, AsContext(First(rest)), arc.Position), place);
        }

        var count = 0;
        while (rights != 0)
        {
            var (senone, group, nextCount) = (senones[(int)First(rights)], 0UL, 0);
            for (var rest = rights; rest != 0; rest &= rest - 1)
                group |= senones[(int)First(rest)] == senone ? Bit(First(rest)) : 0;
            rights &= ~group;

            if (!IsLastState(arc, place))
                nextCount = StatesFrom(context, group, place + 1, next);
            else
            {
                for (var rest = arc.IsSilence ? group & ~Bit(centre) : group; rest != 0; rest &= rest - 1)
                    next[nextCount++] = ~JunctionAt(arc.To, centre, First(rest));
            }

            found[count++] = Add(senone, context.Index * StatesPerPhone + place, next[..nextCount], context.FirstDraft);
        }

        return count;
    }

    /// <summary>
    /// Returns a state that sounds the same and leads to the same places, among the drafts from one on, or a new one.
    /// </summary>
    private int Add(int senone, int label, ReadOnlySpan<int> next, int firstTwin)
    {
        for (var i = firstTwin; i < drafts.Count; i++)
        {
            if (drafts[i].Senone == senone && drafts[i].Label == label && TargetsOf(drafts[i]).SequenceEqual(next))
                return stateCount + i;
        }

        drafts.Add(new Draft(senone, label, targets.Count, next.Length));
        targets.AddRange(next);
        phones.Words.Limit.Check(stateCount + drafts.Count);
        return stateCount + drafts.Count - 1;
    }

    private Span<int> TargetsOf(in Draft draft) => CollectionsMarshal.AsSpan(targets).Slice(draft.FirstTarget, draft.Targets);

    /// <summary>Counts the drafts of a node, and keeps them if the arrays are there.</summary>
    private void Flush()
    {
        for (var i = 0; i < drafts.Count && states.Length > 0; i++)
            (states[stateCount + i], labels[stateCount + i]) = (StateOf(drafts[i]), drafts[i].Label);
        for (var i = 0; i < targets.Count && states.Length > 0; i++)
            arcs[arcCount + i] = new SearchArc(targets[i], 0);
        (stateCount, arcCount) = (stateCount + drafts.Count, arcCount + targets.Count);
        drafts.Clear();
        targets.Clear();
    }

    private SearchState StateOf(in Draft draft)
    {
        var (first, end) = (arcCount + draft.FirstTarget, arcCount + draft.FirstTarget + draft.Targets);
        if (draft.Senone == SearchState.NonEmitting)
            return new SearchState(draft.Senone, 0, SearchState.NoLabel, first, end);

        var arc = phones.Arcs[draft.Label / StatesPerPhone];
        var endsPhone = IsLastState(arc, draft.Label % StatesPerPhone);
        var staying = draft.Senone == SearchState.Garbage ? 0 : MathF.Log(selfLoops[draft.Senone]);
        return new SearchState(draft.Senone, staying, forAlignment || endsPhone ? draft.Label : SearchState.NoLabel, first, end)
        {
            Word = endsPhone && arc is { Word: { } word, IsFiller: false } ? NumberOf(Articles.Normalize(word)) : 0,
        };
    }

    private int NumberOf(string word) =>
        wordNumbers.TryGetValue(word, out var number) ? number : wordNumbers[word] = wordNumbers.Count + 1;

    /// <summary>
    /// Resolves a state's junctions, and scores its arcs, the best first. An arc into a phone bears that phone's score.
    /// </summary>
    private void Link(in SearchState state)
    {
        var own = arcs.AsSpan(state.FirstArc..state.EndArc);
        var leavingScore = state.Senone < 0 ? 0 : MathF.Log(1 - selfLoops[state.Senone]);
        foreach (ref var arc in own)
        {
            var to = arc.To < 0 ? stateOfJunction[~arc.To] : arc.To;
            var entersPhone = (arc.To < 0 || state.Senone == SearchState.NonEmitting) && labels[to] != SearchState.NoLabel;
            arc = new SearchArc(to, leavingScore + (entersPhone ? phones.Arcs[labels[to] / StatesPerPhone].Score : 0));
        }

        own.Sort((a, b) => b.Score.CompareTo(a.Score));
    }

    private readonly record struct Draft(int Senone, int Label, int FirstTarget, int Targets);

    /// <summary>An arc of the phone graph after one phone. Its states so far are the drafts from one on.</summary>
    private readonly record struct Context(PhoneArc Arc, int Index, Phone Left, int FirstDraft);
}
