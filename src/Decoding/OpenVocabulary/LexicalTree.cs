using System.Collections.Concurrent;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// An open vocabulary as a loop over one prefix tree of HMM states, with unigram look-ahead (Ney et al. 1992). Its triphones are
/// word-internal: a state at the edge of a word has the set of senones that any neighbour could give it, and scores as the best
/// of them. So the graph's senone numbers stand for such sets. Immutable.
/// </summary>
internal sealed class LexicalTree
{
    /// <summary>The label of the silence between words; a word's is its number in the vocabulary.</summary>
    public const int SilenceLabel = int.MaxValue;

    /// <summary>Below 1, so that a rare word that fits well can beat a common one that fits badly.</summary>
    public const float LanguageModelScale = 0.6f;

    /// <summary>
    /// Every state has the same transitions. To leave costs hardly more than to stay, or a rival would win just by being shorter.
    /// </summary>
    public const float SelfLoopScore = -0.55f, LeaveScore = -0.65f;

    /// <summary>What a pause costs, as a word does by its probability, and what each frame of it does.</summary>
    public const float SilenceScore = -1, SilenceLoopScore = -0.1f;

    private const float ChoiceCost = 0.1f;
    private const int Root = 0;

    private readonly ConcurrentBag<ViterbiSearch> idleSearches = [];

    public LexicalTree(OpenVocabulary vocabulary, SenoneTree senones)
    {
        Vocabulary = vocabulary;
        var builder = new Builder(senones);
        foreach (var (number, word) in vocabulary.Words.Index())
        {
            foreach (var phonemes in PronouncingDictionary.English.Find(word))
                builder.Add(number, phonemes, LanguageModelScale * vocabulary.LogProbabilities[number]);
        }

        (Graph, SenoneSets) = (builder.ToGraph(), [.. builder.SenoneSets]);
        SetCosts = Array.ConvertAll(SenoneSets, set => ChoiceCost * MathF.Log(set.Length));
    }

    public OpenVocabulary Vocabulary { get; }

    public SearchGraph Graph { get; }

    public int[][] SenoneSets { get; }

    /// <summary>
    /// The best of many senones scores well by chance. Without a cost for that, "a" would fit anywhere, being all edges.
    /// </summary>
    public float[] SetCosts { get; }

    /// <summary>The senones of each state of a word, whatever its neighbours.</summary>
    public static IEnumerable<int[]> StatesOf(IReadOnlyList<Phone> word, SenoneTree senones) =>
        from i in Enumerable.Range(0, word.Count)
        from state in Enumerable.Range(0, SenoneTree.StatesPerPhone)
        select senones.SenonesOf(TriphoneAt(word, i), state);

    /// <summary>A search is large and seldom needed, so streams share them. Give it back with <see cref="Return"/>.</summary>
    public ViterbiSearch Rent() => idleSearches.TryTake(out var search) ? search : new ViterbiSearch(Graph);

    public void Return(ViterbiSearch search) => idleSearches.Add(search);

    private static Triphone TriphoneAt(IReadOnlyList<Phone> word, int i) => new(
        i > 0 ? word[i - 1] : Phone.Silence,
        word[i],
        i < word.Count - 1 ? word[i + 1] : Phone.Silence,
        Phones.PositionOf(i, word.Count));

    /// <param name="LookAhead">The score of the commonest word that passes through it.</param>
    private readonly record struct Node(int Parent, int SenoneSet, float LookAhead, int Label);

    private sealed class Builder(SenoneTree senones)
    {
        private readonly List<Node> nodes =
        [
            new(-1, SearchState.NonEmitting, 0, SearchState.NoLabel), new(Root, SenoneSet: 0, SilenceScore, SilenceLabel),
        ];
        private readonly Dictionary<long, int> children = [];
        private readonly Dictionary<int, int> setOfState = [];
        private readonly Dictionary<string, int> setNumbers = [];

        public List<int[]> SenoneSets { get; } = [[SenoneTree.Silence]];

        /// <summary>Words must come commonest first. Of homophones, the first stands for all.</summary>
        public void Add(int word, Phoneme[] phonemes, float score)
        {
            var (node, phones) = (Root, Array.ConvertAll(phonemes, phoneme => phoneme.Phone));
            for (var place = 0; place < phones.Length * SenoneTree.StatesPerPhone; place++)
            {
                var set = SetOf(TriphoneAt(phones, place / SenoneTree.StatesPerPhone), place % SenoneTree.StatesPerPhone);
                var isLast = place == phones.Length * SenoneTree.StatesPerPhone - 1;
                var key = ((long)set * 2 + (isLast ? 1 : 0)) * int.MaxValue + node;
                if (!children.TryGetValue(key, out var child))
                {
                    children[key] = child = nodes.Count;
                    nodes.Add(new Node(node, set, score, isLast ? word : SearchState.NoLabel));
                }

                node = child;
            }
        }

        /// <summary>A node's children were made commonest first, which is the order that the search wants of its arcs.</summary>
        public SearchGraph ToGraph()
        {
            var ends = new int[nodes.Count];
            for (var i = 1; i < nodes.Count; i++)
            {
                ends[nodes[i].Parent]++;
                ends[i] += nodes[i].Label == SearchState.NoLabel ? 0 : 1;
            }

            var states = new SearchState[nodes.Count];
            for (var (i, first) = (0, 0); i < nodes.Count; first = states[i++].EndArc)
            {
                var selfLoop = nodes[i].Label == SilenceLabel ? SilenceLoopScore : SelfLoopScore;
                states[i] = new SearchState(nodes[i].SenoneSet, selfLoop, nodes[i].Label, first, first + ends[i]);
                ends[i] = first;
            }

            var arcs = new SearchArc[states[^1].EndArc];
            for (var i = 1; i < nodes.Count; i++)
            {
                var (parent, _, lookAhead, label) = nodes[i];
                arcs[ends[parent]++] = new SearchArc(i, LeaveScore + lookAhead - nodes[parent].LookAhead);
                if (label != SearchState.NoLabel)
                    arcs[ends[i]++] = new SearchArc(Root, 0);
            }

            return new SearchGraph(states, arcs, Root);
        }

        private int SetOf(Triphone triphone, int state)
        {
            var key = (int)triphone.Left << 24 | (int)triphone.Centre << 16 | (int)triphone.Right << 8 | state;
            if (setOfState.TryGetValue(key, out var number))
                return number;
            var set = senones.SenonesOf(triphone, state);
            var name = new string(Array.ConvertAll(set, senone => (char)senone));
            if (!setNumbers.TryGetValue(name, out number))
            {
                setNumbers[name] = number = SenoneSets.Count;
                SenoneSets.Add(set);
            }

            return setOfState[key] = number;
        }
    }
}
