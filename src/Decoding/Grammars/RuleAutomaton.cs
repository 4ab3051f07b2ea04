using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>A step that takes no word, with its log-probability.</summary>
internal readonly record struct Jump(Node To, float Score = 0);

/// <summary>A state of a <see cref="RuleAutomaton"/>.</summary>
/// <param name="Jumps">The ways on, the preferred one first. A node with a word has one, taken after the word.</param>
internal sealed record Node(int Id, List<Jump> Jumps)
{
    public Expansion.Word? Word { get; init; }

    /// <summary>Set on the node where a public rule ends.</summary>
    public string? Intent { get; init; }

    /// <summary>Whether a marked item begins here.</summary>
    public bool Opens { get; init; }

    /// <summary>The mark of the item that ends here.</summary>
    public Mark? Closes { get; init; }

    /// <summary>Whether a path waits here, for a word or for the end.</summary>
    public bool IsStop => Word is not null || Intent is not null;

    public bool Equals(Node? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Id;
}

/// <summary>A grammar's public rules, with every reference written out, as one nondeterministic automaton.</summary>
internal sealed class RuleAutomaton
{
    private readonly Dictionary<string, Rule> rules = [];
    private readonly Dictionary<string, (Node Entry, Node Next)> unfinished = [];
    private readonly List<Node> nodes = [];
    private Place place;

    public RuleAutomaton(IReadOnlyList<Rule> definitions, string source)
    {
        foreach (var rule in definitions)
        {
            if (!rules.TryAdd(rule.Name, rule))
                throw new GrammarException(rule.Place, $"<{rule.Name}> is already defined on line {rules[rule.Name].Place.Line}");
        }

        if (!definitions.Any(rule => rule.IsPublic))
            throw new GrammarException(
                new Place(source, 1, 1), "there is no public rule; write one as: public <command> = some words;");
        foreach (var rule in NumeralRules.All())
            rules.TryAdd(rule.Name, rule);

        Start = Add(new Node(nodes.Count, []));
        foreach (var rule in definitions.Where(rule => rule.IsPublic))
        {
            var end = Add(new Node(nodes.Count, []) { Intent = rule.Name });
            Start.Jumps.Add(new Jump(Expand(new Expansion.Reference(rule.Name, rule.Place), end)));
        }
    }

    public Node Start { get; }

    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>
    /// Builds backwards: returns the node from which an expansion is matched and <paramref name="next"/> reached.
    /// </summary>
    private Node Build(Expansion expansion, Node next)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw TooDeep();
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
                return Fork(
                [
                    .. from one in choice.Alternatives
                       where one.Weight > 0
                       select new Jump(Build(one.Item, next), MathF.Log(one.Weight / heaviest)),
                ]);
            case Expansion.Optional optional:
                return Fork([new(Build(optional.Item, next)), new(next)]);
            case Expansion.OneOrMore repeat:
                var again = Fork([]);
                var first = Build(repeat.Item, again);
                again.Jumps.AddRange(new Jump(first), new Jump(next));
                return first;
            default:
                var (marked, mark) = (Expansion.Marked)expansion;
                var inside = Build(marked, Add(new Node(nodes.Count, [new(next)]) { Closes = mark }));
                return Add(new Node(nodes.Count, [new(inside)]) { Opens = true });
        }
    }

    /// <summary>A rule that refers to itself as its last item is a loop. No other recursion fits in a finite automaton.</summary>
    private Node Expand(Expansion.Reference reference, Node next)
    {
        place = reference.Place;
        if (!rules.TryGetValue(reference.Name, out var rule))
            throw new GrammarException(place, $"<{reference.Name}> is not defined");
        if (unfinished.TryGetValue(rule.Name, out var outer))
        {
            return outer.Next == next
                ? outer.Entry
                : throw new GrammarException(
                    place, $"<{rule.Name}> may refer to itself only as its last item, with no tag after it");
        }

        if (unfinished.Count > Expansion.MostDepth)
            throw TooDeep();
        var entry = Fork([]);
        unfinished[rule.Name] = (entry, next);
        entry.Jumps.Add(new Jump(Build(rule.Body, next)));
        unfinished.Remove(rule.Name);
        return entry;
    }

    private GrammarException TooDeep() => new(place, $"this is nested deeper than the limit of {Expansion.MostDepth}");

    private Node Fork(List<Jump> jumps) => Add(new Node(nodes.Count, jumps));

    private Node Add(Node node)
    {
        nodes.Add(node);
        SearchGraph.CheckSize(nodes.Count);
        return node;
    }
}
