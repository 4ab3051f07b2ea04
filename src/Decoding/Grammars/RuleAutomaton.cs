using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>A step that takes no word, with its log-probability.</summary>
internal readonly record struct EpsilonArc(Node To, float Score = 0);

/// <summary>A state of a <see cref="RuleAutomaton"/>.</summary>
/// <param name="Arcs">The ways on, the preferred one first. A node with a word has one, taken after the word.</param>
internal sealed record Node(int Id, List<EpsilonArc> Arcs)
{
    public Expansion.Word? Word { get; init; }

    /// <summary>Set on the node where a public rule ends.</summary>
    public string? Intent { get; init; }

    /// <summary>Whether a marked item begins here.</summary>
    public bool Opens { get; init; }

    /// <summary>The mark of the item that ends here.</summary>
    public Mark? Closes { get; init; }

    /// <summary>Whether a path waits here, for a word or for the end: an important state, in the subset construction.</summary>
    public bool IsImportant => Word is not null || Intent is not null;

    public bool Equals(Node? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Id;
}

/// <summary>A grammar's public rules, with every reference written out, as one nondeterministic automaton.</summary>
internal sealed class RuleAutomaton
{
    private readonly Dictionary<string, Rule> rules = [];
    private readonly Dictionary<string, (Node Entry, Node Next)> unfinished = [];
    private readonly List<Node> nodes = [];
    private readonly GraphLimit limit;
    private int itemsBuilt;

    /// <param name="linked">As the <see cref="Linker"/> gives them.</param>
    public RuleAutomaton(IReadOnlyList<Rule> linked, GraphLimit limit)
    {
        this.limit = limit;
        foreach (var rule in linked)
            rules.TryAdd(rule.Name, WithoutLeftRecursion(rule));

        Start = Split([]);
        foreach (var rule in linked.Where(rule => rule.IsPublic))
        {
            var end = Add(new Node(nodes.Count, []) { Intent = rule.Name });
            Start.Arcs.Add(new EpsilonArc(Expand(new Expansion.Reference(rule.Name, rule.Place), end)));
        }
    }

    /// <summary>It has one arc for each intent, in their order.</summary>
    public Node Start { get; }

    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>Turns "a = a x | y" into "a = y x*".</summary>
    private static Rule WithoutLeftRecursion(Rule rule)
    {
        if (rule.Body is not Expansion.Choice choice || !choice.Alternatives.Any(IsRecursive))
            return rule;
        var tails = choice.Alternatives.Where(IsRecursive)
            .Select(one => one with { Item = Expansion.AllOf([.. ((Expansion.Sequence)one.Item).Items.Skip(1)]) });
        var head = new Expansion.Choice([.. choice.Alternatives.Where(one => !IsRecursive(one))]);
        var loop = new Expansion.Repeat(new Expansion.Choice([.. tails]), 0, null);
        return rule with { Body = new Expansion.Sequence([head, loop]) };

        bool IsRecursive(Alternative one) =>
            one.Item is Expansion.Sequence { Items: [Expansion.Reference first, ..] } && first.Name == rule.Name;
    }

    /// <summary>
    /// Builds backwards: returns the node from which an expansion is matched and <paramref name="next"/> reached.
    /// </summary>
    private Node Build(Expansion expansion, Node next)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        limit.Check(++itemsBuilt);
        switch (expansion)
        {
            case Expansion.Word word:
                return Add(new Node(nodes.Count, [new(next)]) { Word = word });
            case Expansion.Reference reference:
                return Expand(reference, next);
            case Expansion.Sequence sequence:
                return sequence.Items.Reverse().Aggregate(next, (rest, item) => Build(item, rest));
            case Expansion.Choice choice:
                var heaviest = choice.Alternatives.Select(alternative => alternative.Weight).DefaultIfEmpty().Max();
                return Split(
                [
                    .. from one in choice.Alternatives
                       where one.Weight > 0
                       select new EpsilonArc(Build(one.Item, next), MathF.Log(one.Weight) - MathF.Log(heaviest)),
                ]);
            case Expansion.Repeat repeat:
                return BuildRepeat(repeat, next);
            default:
                var (marked, mark) = (Expansion.Marked)expansion;
                var inside = Build(marked, Add(new Node(nodes.Count, [new(next)]) { Closes = mark }));
                return Add(new Node(nodes.Count, [new(inside)]) { Opens = true });
        }
    }

    private Node BuildRepeat(Expansion.Repeat repeat, Node next)
    {
        var (item, required, max) = repeat;
        var entry = next;
        if (max is null)
        {
            var again = Split([]);
            var first = Build(item, again);
            again.Arcs.AddRange(new EpsilonArc(first), new EpsilonArc(next));
            entry = required-- > 0 ? first : again;
        }

        for (var optional = max - required; optional > 0; optional--)
            entry = Split([new(Build(item, entry)), new(next)]);
        for (; required > 0; required--)
            entry = Build(item, entry);
        return entry;
    }

    /// <summary>
    /// A rule that refers to itself as its last item is a loop. One that does so midway fits no finite automaton.
    /// </summary>
    private Node Expand(Expansion.Reference reference, Node next)
    {
        if (!rules.TryGetValue(reference.Name, out var rule))
            rules[reference.Name] = rule = BuiltInRules.Get(reference.Name);
        if (unfinished.TryGetValue(rule.Name, out var outer))
        {
            return outer.Next == next
                ? outer.Entry
                : throw new GrammarException(
                    reference.Place, $"<{rule.Name}> may refer to itself only as its first or last item, outside any tag");
        }

        if (unfinished.Count > Expansion.MaxDepth)
            throw Expansion.TooDeep(reference.Place);
        var entry = Split([]);
        unfinished[rule.Name] = (entry, next);
        entry.Arcs.Add(new EpsilonArc(Build(rule.Body, next)));
        unfinished.Remove(rule.Name);
        return entry;
    }

    private Node Split(List<EpsilonArc> arcs) => Add(new Node(nodes.Count, arcs));

    private Node Add(Node node)
    {
        nodes.Add(node);
        return node;
    }
}
