using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// A grammar's public rules, with every reference written out and every word in all its readings, as one nondeterministic
/// automaton.
/// </summary>
internal sealed class RuleAutomaton
{
    /// <summary>
    /// Each letter of a word in capitals adds its name and its code word to the graph. More would outgrow the limit.
    /// </summary>
    private const int MaxSpelledLetters = 20_000;

    /// <param name="linked">As the <see cref="Linker"/> gives them.</param>
    public RuleAutomaton(IReadOnlyList<Rule> linked, Lexicon lexicon, GraphLimit limit)
    {
        HasAllReadings = linked.SelectMany(rule => rule.Body.Descendants()).OfType<Expansion.Words>()
            .SelectMany(words => words.Text.Split(' ')).Where(word => WordVerbalizer.IsCapitals(word))
            .Sum(word => word.Count(char.IsLetter)) <= MaxSpelledLetters;
        var builder = new Builder(linked, lexicon, limit, HasAllReadings);
        Start = builder.BuildIntents();
        Size = builder.Nodes;
    }

    /// <summary>It has one arc for each intent, in their order.</summary>
    public Node.Split Start { get; }

    /// <summary>False if it has so many capitals that only short words in them are also heard letter by letter.</summary>
    public bool HasAllReadings { get; }

    /// <summary>How many nodes it has.</summary>
    public int Size { get; }

    /// <summary>
    /// Builds backwards: each method returns the node from which something is matched and the next one reached.
    /// </summary>
    private sealed class Builder(IReadOnlyList<Rule> linked, Lexicon lexicon, GraphLimit limit, bool readsWidely)
    {
        private readonly Dictionary<string, Rule> rules =
            linked.DistinctBy(rule => rule.Name).ToDictionary(rule => rule.Name, LeftRecursion.Remove);

        private readonly HashSet<string> ownRules = [.. linked.Select(rule => rule.Name)];
        private readonly Dictionary<string, (Node Entry, Node Next)> unfinished = [];

        /// <summary>Items that end in the same words share those nodes.</summary>
        private readonly HashSet<Node> endings = new(EqualityComparer<Node>.Create(
            (a, b) => EndingOf(a!) == EndingOf(b!), node => EndingOf(node).GetHashCode()));

        private readonly HashSet<string> vocabulary = [];
        private int itemsBuilt;

        public int Nodes { get; private set; }

        public Node.Split BuildIntents() => Split(
        [
            .. from rule in linked
               where rule.IsPublic
               select new EpsilonArc(Expand(new Expansion.Reference(rule.Name, rule.Place), Add(new Node.End(rule.Name)))),
        ]);

        private static (string? Word, Node Next) EndingOf(Node node) =>
            node is Node.Word word ? (word.Text, word.Next) : (null, ((Node.Close)node).Next);

        private Node Build(Expansion expansion, Node next)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            limit.Check(++itemsBuilt);
            return expansion switch
            {
                Expansion.Words words => BuildWords(words, next),
                Expansion.Repeat when DigitsIn(expansion) is { } count => BuildDigits(count, next),
                Expansion.Reference reference => Expand(reference, next),
                Expansion.Sequence sequence => BuildSequence(sequence.Items, next),
                Expansion.Choice choice => BuildChoice(choice, next),
                Expansion.Repeat repeat => BuildRepeat(repeat, next),
                Expansion.Marked marked => Add(new Node.Open(marked.Mark, Build(marked.Item, Close(next)))),
                _ => Word(WordGraph.Garbage, next),
            };
        }

        /// <summary>Digits in a row are built together, since "double seven" is two of them.</summary>
        private Node BuildSequence(IReadOnlyList<Expansion> items, Node next)
        {
            for (var at = items.Count - 1; at >= 0; at--)
            {
                if (DigitsIn(items[at]) is not { } count)
                {
                    next = Build(items[at], next);
                    continue;
                }

                for (; at > 0 && DigitsIn(items[at - 1]) is { } more; at--)
                    count = new DigitCount(count.Min + more.Min, count.Max + more.Max);
                next = BuildDigits(count, next);
            }

            return next;
        }

        /// <summary>Null unless it is the built-in digit, alone or repeated.</summary>
        private DigitCount? DigitsIn(Expansion item) => item switch
        {
            Expansion.Reference { Name: var name } when BuiltInRules.IsDigit(name) && !ownRules.Contains(name) => new(1, 1),
            Expansion.Repeat { Item: Expansion.Reference digit } repeat when DigitsIn(digit) is not null =>
                new(repeat.Min, repeat.Max),
            _ => null,
        };

        /// <summary>There is a node for each number of digits said so far. With no limit, the last one loops.</summary>
        private Node.Split BuildDigits(DigitCount count, Node next)
        {
            const float RunScore = -3;
            const int LongestRun = 3;
            var last = count.Max ?? count.Min;
            limit.Check((int)Math.Min(last, int.MaxValue));
            Node.Split[] after = [.. Enumerable.Range(0, (int)last + 1).Select(_ => Split([]))];
            for (var said = last; said >= 0; said--)
            {
                var runs = Enumerable.Range(1, (int)Math.Min(LongestRun, count.Max - said ?? LongestRun)).Select(run =>
                    new EpsilonArc(Build(BuiltInRules.Digits(run), after[Math.Min(last, said + run)]), run > 1 ? RunScore : 0));
                after[said].Arcs = said >= count.Min ? [.. runs, new(next)] : [.. runs];
            }

            return after[0];
        }

        private Node BuildWords(Expansion.Words words, Node next)
        {
            if (Readings.ArePlain(words.Text, lexicon))
                return Chain(Readings.Lower(words.Text), next);

            foreach (var (start, text, spoken) in Readings.Of(words.Text, lexicon, readsWidely).AsEnumerable().Reverse())
            {
                if (spoken.Length == 0)
                    throw new GrammarException(words.Place with { Column = words.Place.Column + start }, Lexicon.FaultOf(text));
                var written = Readings.Lower(text);
                next = spoken.SequenceEqual([written]) || !written.Any(char.IsLetterOrDigit)
                    ? AnyOf(spoken, next)
                    : Add(new Node.Open(new Mark.Written(written), AnyOf(spoken, Close(next))));
            }

            return next;
        }

        private Node AnyOf(string[] phrases, Node next) => phrases is [var only]
            ? Chain(only, next)
            : Split(Array.ConvertAll(phrases, phrase => new EpsilonArc(Chain(phrase, next))), isOfReadings: true);

        private Node Chain(ReadOnlySpan<char> phrase, Node next)
        {
            for (int space; !phrase.IsEmpty; phrase = phrase[..Math.Max(0, space)])
            {
                space = phrase.LastIndexOf(' ');
                next = Word(phrase[(space + 1)..], next);
            }

            return next;
        }

        private Node.Split BuildChoice(Expansion.Choice choice, Node next)
        {
            var heaviest = choice.Alternatives.Select(alternative => alternative.Weight).DefaultIfEmpty().Max();
            return Split(
            [
                .. from one in choice.Alternatives
                   where one.Weight > 0
                   select new EpsilonArc(Build(one.Item, next), MathF.Log(one.Weight) - MathF.Log(heaviest)),
            ]);
        }

        private Node BuildRepeat(Expansion.Repeat repeat, Node next)
        {
            var (item, required, max) = repeat;
            var entry = next;
            if (max is null)
            {
                var again = Split([]);
                var first = Build(item, again);
                again.Arcs = [new(first), new(next)];
                entry = required-- > 0 ? first : again;
            }

            for (var optional = max - required; optional > 0; optional--)
                entry = Split([new(Build(item, entry)), new(next)]);
            for (; required > 0; required--)
                entry = Build(item, entry);
            return entry;
        }

        private Node Expand(Expansion.Reference reference, Node next)
        {
            if (!rules.TryGetValue(reference.Name, out var rule))
                rules[reference.Name] = rule = BuiltInRules.Get(reference.Name);
            if (unfinished.TryGetValue(rule.Name, out var outer))
            {
                return Recur(rule, outer, next) ?? throw new GrammarException(
                    reference.Place, $"<{rule.Name}> may refer to itself only as its first or last item, outside any tag");
            }

            if (unfinished.Count > Expansion.MaxDepth)
                throw Expansion.TooDeep(reference.Place);
            var entry = Split([]);
            unfinished[rule.Name] = (entry, next);
            entry.Arcs = [new(Build(rule.Body, next))];
            unfinished.Remove(rule.Name);
            return entry;
        }

        /// <summary>
        /// A rule that refers to itself as its last item is a loop, even if scripts follow. One that does so midway fits no
        /// finite automaton.
        /// </summary>
        private Node? Recur(Rule rule, (Node Entry, Node Next) outer, Node next)
        {
            var deferred = new List<Node.Boundary>();
            while (next != outer.Next && next is Node.Boundary or Node.Split { Arcs: [_] })
            {
                limit.Check(++itemsBuilt);
                if (next is Node.Boundary boundary)
                    deferred.Add(boundary);
                next = next is Node.Split split ? split.Arcs[0].To : deferred[^1].Next;
            }

            return next != outer.Next ? null
                : deferred.Count == 0 ? outer.Entry
                : rule.Body is Expansion.Marked { Mark: Mark.Scope } ? Add(new Node.TailCall([.. deferred], outer.Entry))
                : null;
        }

        private Node Word(ReadOnlySpan<char> text, Node next)
        {
            if (!vocabulary.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var shared))
                vocabulary.Add(shared = text.ToString());
            return Shared(new Node.Word(shared, next));
        }

        private Node Close(Node next) => Shared(new Node.Close(next));

        private Node Shared(Node ending)
        {
            if (!endings.TryGetValue(ending, out var known))
                endings.Add(known = Add(ending));
            return known;
        }

        private Node.Split Split(EpsilonArc[] arcs, bool isOfReadings = false) =>
            Add(new Node.Split(arcs) { IsOfReadings = isOfReadings });

        private T Add<T>(T node)
            where T : Node
        {
            node.Id = Nodes++;
            limit.Check(Nodes);
            return node;
        }

        /// <param name="Max">Null for no limit.</param>
        private readonly record struct DigitCount(long Min, long? Max);
    }
}
