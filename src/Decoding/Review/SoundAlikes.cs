using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Two phrases that mean different things and sound alike.</summary>
/// <param name="Distance">0 if they sound the same; 1 for each similar sound, and 2 for any other.</param>
internal sealed record SoundAlike(string First, string Second, int Distance);

/// <summary>
/// Finds phrases that differ by one sound, or by two similar ones. From each point between words it walks two paths of phones
/// in step, until both end a word, and then looks for an ending that they share.
/// </summary>
internal sealed class SoundAlikes
{
    private const int MaxDistance = 2;
    private const int MaxWords = 3;
    private const int MaxSteps = 20_000_000;

    /// <summary>In a longer list the steps would be spent on its first few names, after spelling out them all.</summary>
    private const int MaxWordArcs = 20_000;

    /// <summary>What interpreting two phrases costs, as steps of the walk.</summary>
    private const int NodesPerStep = 10, StepsPerWord = 200;

    private readonly Grammar grammar;
    private readonly WordState[] states;
    private readonly PhoneArc[][] leaving = [];
    private readonly Dictionary<(string, string), SoundAlike> found = [];
    private readonly Dictionary<(int, int), Words?> endings = [];
    private readonly Words prefix = Words.None;
    private int steps;

    public SoundAlikes(Grammar grammar)
    {
        this.grammar = grammar;
        states = grammar.Words.States;
        if (states.Sum(state => state.Arcs.Length) > MaxWordArcs)
        {
            steps = MaxSteps;
            return;
        }

        var phones = new PhoneGraph(grammar.Words, grammar.Lexicon.Pronounce);
        var arcs = phones.Arcs.Where(arc => !arc.IsSilence && !arc.IsGarbage).ToLookup(arc => arc.From);
        leaving = [.. Enumerable.Range(0, phones.Nodes).Select(node => arcs[node].ToArray())];

        var prefixes = new Dictionary<int, Words> { [0] = Words.None };
        for (var waiting = new Queue<int>([0]); waiting.TryDequeue(out var state) && IsComplete;)
        {
            prefix = prefixes[state];
            Walk(new Cursor(state, Words.None), new Cursor(state, Words.None), 0);
            foreach (var arc in states[state].Arcs.Where(arc => prefixes.TryAdd(arc.To, prefix.Then(arc.Word))))
                waiting.Enqueue(arc.To);
        }
    }

    /// <summary>One pair for each difference in words, the closest first.</summary>
    public IEnumerable<SoundAlike> Pairs => found.Values.OrderBy(pair => pair.Distance);

    /// <summary>False if the grammar was too large to search to its end.</summary>
    public bool IsComplete => steps < MaxSteps;

    private static int Distance(Phone a, Phone b) => a == b ? 0 : a.IsSimilarTo(b) ? 1 : 2;

    private void Walk(Cursor a, Cursor b, int distance)
    {
        var (hasA, hasB) = (a.Said.Count > 0, b.Said.Count > 0);
        if (distance > MaxDistance || ++steps > MaxSteps || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return;
        if (a.Said.Count > MaxWords || b.Said.Count > MaxWords || (hasA && hasB && a.Said.First == b.Said.First))
            return;
        if (hasA && hasB && a.Node < states.Length && b.Node < states.Length)
        {
            Report(a, b, distance);
            return;
        }

        foreach (var first in leaving[a.Node])
        {
            foreach (var second in leaving[b.Node])
            {
                var (one, other) = (first.Phoneme.Phone, second.Phoneme.Phone);
                if (++steps < MaxSteps && (one == other || distance < MaxDistance))
                    Walk(a.After(first), b.After(second), distance + Distance(one, other));
            }

            // Only one side needs to skip a sound, since every pair is met from both sides.
            if (first.Position != WordPosition.Only)
                Walk(a.After(first), b, distance + MaxDistance);
        }
    }

    private void Report(Cursor a, Cursor b, int distance)
    {
        (a, b) = string.CompareOrdinal($"{a.Said}", $"{b.Said}") < 0 ? (a, b) : (b, a);
        var key = ($"{a.Said}", $"{b.Said}");
        if (found.GetValueOrDefault(key)?.Distance <= distance || SharedEnding(a.Node, b.Node) is not { } ending)
            return;
        string[] first = [.. prefix.All, .. a.Said.All, .. ending.All], second = [.. prefix.All, .. b.Said.All, .. ending.All];
        steps += grammar.Automaton.Size / NodesPerStep + StepsPerWord * (first.Length + second.Length);
        if (grammar.Interpret(first) is { } one && grammar.Interpret(second) is { } other
            && (one.Intent != other.Intent || one.Slots.Count != other.Slots.Count || one.Slots.Except(other.Slots).Any()))
            found[key] = new SoundAlike(string.Join(' ', first), string.Join(' ', second), distance);
    }

    /// <summary>The shortest words that finish a phrase from both of two states.</summary>
    private Words? SharedEnding(int first, int second)
    {
        if (endings.TryGetValue((first, second), out var known))
            return known;
        var seen = new HashSet<(int, int)> { (first, second) };
        for (var waiting = new Queue<(int A, int B, Words Said)>([(first, second, Words.None)]); waiting.TryDequeue(out var at);)
        {
            if (states[at.A].IsFinal && states[at.B].IsFinal)
                return endings[(first, second)] = at.Said;
            steps += states[at.A].Arcs.Length;
            foreach (var (a, b) in states[at.A].Arcs.Join(states[at.B].Arcs, arc => arc.Word, arc => arc.Word, (a, b) => (a, b)))
            {
                if (seen.Add((a.To, b.To)))
                    waiting.Enqueue((a.To, b.To, at.Said.Then(a.Word)));
            }
        }

        return endings[(first, second)] = null;
    }

    private readonly record struct Cursor(int Node, Words Said)
    {
        public Cursor After(PhoneArc arc) => new(arc.To, arc.Word is null ? Said : Said.Then(arc.Word));
    }

    /// <summary>Words in a list that shares its beginning with others.</summary>
    private sealed record Words(Words? Before, string First, string Last, int Count)
    {
        public static Words None { get; } = new(null, "", "", 0);

        public IEnumerable<string> All
        {
            get
            {
                var all = new Stack<string>();
                for (var at = this; at.Before is not null; at = at.Before)
                    all.Push(at.Last);
                return all;
            }
        }

        public Words Then(string word) => new(this, Count == 0 ? word : First, word, Count + 1);

        public override string ToString() => string.Join(' ', All);
    }
}
