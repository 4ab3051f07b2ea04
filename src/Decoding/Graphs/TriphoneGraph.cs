using System.Numerics;
using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// A phone graph expanded to HMM states, with each phone in the context of its neighbours, across words too.
/// Contexts that sound the same and lead to the same places share their states.
/// </summary>
internal sealed class TriphoneGraph
{
    private const int StatesPerPhone = SenoneTree.StatesPerPhone;

    private readonly int[] labelOfState;

    /// <param name="selfLoops">For each senone, the probability that it lasts another frame.</param>
    /// <param name="forAlignment">Whether paths may begin with silence, and record every state instead of every phone.</param>
    /// <param name="hub">A node at which paths may begin too.</param>
    public TriphoneGraph(PhoneGraph phones, SenoneTree tree, float[] selfLoops, bool forAlignment, int hub = 0)
    {
        Phones = phones;
        var builder = new Builder(phones, tree);
        builder.Expand();
        var entry = builder.AddEntry(0, forAlignment);
        HubEntry = hub == 0 ? entry : builder.AddEntry(hub, forAlignment);
        labelOfState = [.. builder.Drafts.Select(draft => draft.Label)];

        var states = new SearchState[builder.Drafts.Count];
        var arcs = new List<SearchArc>();
        var wordNumbers = new Dictionary<string, int>();
        foreach (var (i, draft) in builder.Drafts.Index())
        {
            var isNonEmitting = draft.Senone == SearchState.NonEmitting;
            var first = arcs.Count;
            var (staying, leaving) = draft.Senone < 0
                ? (0, 0)
                : (MathF.Log(selfLoops[draft.Senone]), MathF.Log(1 - selfLoops[draft.Senone]));
            foreach (var target in draft.Targets)
                arcs.Add(new SearchArc(target, isNonEmitting ? ArcOfState(target).Score : leaving));
            if (isNonEmitting)
                CollectionsMarshal.AsSpan(arcs)[first..].Sort((a, b) => b.Score.CompareTo(a.Score));
            var label = !isNonEmitting && (forAlignment || EndsPhone(i)) ? draft.Label : SearchState.NoLabel;
            states[i] = new SearchState(draft.Senone, staying, label, first, arcs.Count)
            {
                Word = !isNonEmitting && EndsPhone(i) && ArcOfState(i) is { Word: { } word, IsFiller: false }
                    ? NumberOf(Articles.Normalize(word))
                    : 0,
            };
        }

        Graph = new SearchGraph(states, [.. arcs], entry);

        int NumberOf(string word) =>
            wordNumbers.TryGetValue(word, out var number) ? number : wordNumbers[word] = wordNumbers.Count + 1;
    }

    public PhoneGraph Phones { get; }

    public SearchGraph Graph { get; }

    /// <summary>The non-emitting state from which paths leave the hub.</summary>
    public int HubEntry { get; }

    public static int StateInPhone(int label) => label % StatesPerPhone;

    public PhoneArc ArcOfLabel(int label) => Phones.Arcs[label / StatesPerPhone];

    public PhoneArc ArcOfState(int state) => ArcOfLabel(labelOfState[state]);

    /// <summary>Whether a path in this state has said a whole phrase, but for the end of its last sound.</summary>
    public bool IsFinal(int state) =>
        EndsPhone(state) && ArcOfState(state).To is var node
            && node < Phones.Words.States.Length && Phones.Words.States[node].IsFinal;

    private static bool IsLastState(PhoneArc arc, int place) => arc.IsSilence || arc.IsGarbage || place == StatesPerPhone - 1;

    private bool EndsPhone(int state) => IsLastState(ArcOfState(state), StateInPhone(labelOfState[state]));

    private sealed record Draft(int Senone, int Label, List<int> Targets)
    {
        public bool Equals(Draft? other) =>
            other is not null && (Senone, Label) == (other.Senone, other.Label) && Targets.SequenceEqual(other.Targets);

        public override int GetHashCode() => HashCode.Combine(Senone, Label, Targets.Count, Targets.LastOrDefault());
    }

    private sealed class Builder(PhoneGraph phones, SenoneTree tree)
    {
        private readonly ulong[] arriving = new ulong[phones.Nodes];
        private readonly ulong[] leaving = new ulong[phones.Nodes];
        private readonly Dictionary<(int Node, Phone Left, Phone Right), int> nonEmitting = [];
        private readonly Dictionary<Draft, int> shared = [];

        public List<Draft> Drafts { get; } = [];

        public void Expand()
        {
            foreach (var arc in phones.Arcs)
            {
                leaving[arc.From] |= Bit(arc.Phoneme.Phone);
                arriving[arc.To] |= Bit(arc.Phoneme.Phone);
            }

            foreach (var (index, arc) in phones.Arcs.Index())
            {
                shared.Clear();
                foreach (var left in Members(arriving[arc.From]))
                {
                    var firstStates = StatesFrom(index, left, leaving[arc.To], 0);
                    Drafts[NonEmittingAt(arc.From, left, arc.Phoneme.Phone)].Targets.AddRange(firstStates);
                }
            }
        }

        /// <summary>Adds a state that leads to all that may follow a pause at a node.</summary>
        public int AddEntry(int node, bool leadingSilence)
        {
            var openings = Members(leaving[node]).Where(phone => leadingSilence || phone != Phone.Silence);
            var targets = openings.SelectMany(phone => Drafts[NonEmittingAt(node, Phone.Silence, phone)].Targets);
            return Add(new Draft(SearchState.NonEmitting, SearchState.NoLabel, [.. targets]));
        }

        private static ulong Bit(Phone phone) => 1UL << (int)phone;

        private static Phone AsContext(Phone phone) => phone == PhoneArc.GarbagePhone ? Phone.Silence : phone;

        private static IEnumerable<Phone> Members(ulong set)
        {
            for (; set != 0; set &= set - 1)
                yield return (Phone)BitOperations.TrailingZeroCount(set);
        }

        /// <summary>The states at one place in a phone: one for each senone that the possible next phones give it.</summary>
        private List<int> StatesFrom(int arcIndex, Phone left, ulong rights, int place)
        {
            var arc = phones.Arcs[arcIndex];
            var centre = arc.Phoneme.Phone;
            var rightsBySenone = new Dictionary<int, ulong>();
            foreach (var right in Members(rights))
            {
                var senone = arc.IsGarbage
                    ? SearchState.Garbage
                    : tree.SenoneOf(new Triphone(AsContext(left), centre, AsContext(right), arc.Position), place);
                rightsBySenone[senone] = rightsBySenone.GetValueOrDefault(senone) | Bit(right);
            }

            var states = new List<int>();
            foreach (var (senone, group) in rightsBySenone)
            {
                var targets = IsLastState(arc, place)
                    ? [.. Members(arc.IsSilence ? group & ~Bit(centre) : group)
                        .Select(right => NonEmittingAt(arc.To, centre, right))]
                    : StatesFrom(arcIndex, left, group, place + 1);
                var draft = new Draft(senone, arcIndex * StatesPerPhone + place, targets);
                states.Add(shared.TryGetValue(draft, out var twin) ? twin : shared[draft] = Add(draft));
            }

            return states;
        }

        private int NonEmittingAt(int node, Phone left, Phone right) =>
            nonEmitting.TryGetValue((node, left, right), out var state)
                ? state
                : nonEmitting[(node, left, right)] = Add(new Draft(SearchState.NonEmitting, SearchState.NoLabel, []));

        private int Add(Draft draft)
        {
            Drafts.Add(draft);
            phones.Words.Limit.Check(Drafts.Count);
            return Drafts.Count - 1;
        }
    }
}
