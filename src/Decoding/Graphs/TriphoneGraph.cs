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

    /// <param name="stay">For each senone, the probability that it lasts another frame.</param>
    /// <param name="forAlignment">Whether paths may begin with silence, and record every state instead of every phone.</param>
    public TriphoneGraph(PhoneGraph phones, SenoneTree tree, float[] stay, bool forAlignment)
    {
        Phones = phones;
        var builder = new Builder(phones, tree);
        var entry = builder.Expand(forAlignment);
        labelOfState = [.. builder.Drafts.Select(draft => draft.Label)];

        var states = new SearchState[builder.Drafts.Count];
        var arcs = new List<SearchArc>();
        var wordNumbers = new Dictionary<string, int>();
        foreach (var (i, draft) in builder.Drafts.Index())
        {
            var isNonEmitting = draft.Senone == SearchState.NonEmitting;
            var first = arcs.Count;
            foreach (var target in draft.Targets)
                arcs.Add(new SearchArc(target, isNonEmitting ? ArcOfState(target).Score : MathF.Log(1 - stay[draft.Senone])));
            if (isNonEmitting)
                CollectionsMarshal.AsSpan(arcs)[first..].Sort((a, b) => b.Score.CompareTo(a.Score));
            var label = !isNonEmitting && (forAlignment || EndsPhone(i)) ? draft.Label : SearchState.NoLabel;
            states[i] = new SearchState(draft.Senone, isNonEmitting ? 0 : MathF.Log(stay[draft.Senone]), label, first, arcs.Count)
            {
                Word = !isNonEmitting && EndsPhone(i) && ArcOfState(i).Word is { } word ? NumberOf(word) : 0,
            };
        }

        Graph = new SearchGraph(states, [.. arcs], entry);

        // One article for another never changes a command, so paths that differ only in that are not rivals.
        int NumberOf(string word) => word is "an" or "the" ? NumberOf("a")
            : wordNumbers.TryGetValue(word, out var number) ? number : wordNumbers[word] = wordNumbers.Count + 1;
    }

    public PhoneGraph Phones { get; }

    public SearchGraph Graph { get; }

    public static int StateInPhone(int label) => label % StatesPerPhone;

    public PhoneArc ArcOfLabel(int label) => Phones.Arcs[label / StatesPerPhone];

    public PhoneArc ArcOfState(int state) => ArcOfLabel(labelOfState[state]);

    /// <summary>Whether a path in this state has said a whole phrase, but for the end of its last sound.</summary>
    public bool IsFinal(int state) =>
        EndsPhone(state) && ArcOfState(state).To is var node
            && node < Phones.Words.States.Length && Phones.Words.States[node].IsFinal;

    private bool EndsPhone(int state) => ArcOfState(state).IsSilence || StateInPhone(labelOfState[state]) == StatesPerPhone - 1;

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

        /// <summary>Builds all the states, and returns the entry.</summary>
        public int Expand(bool leadingSilence)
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

            var openings = Members(leaving[0]).Where(phone => leadingSilence || phone != Phone.Silence);
            var targets = openings.SelectMany(phone => Drafts[NonEmittingAt(0, Phone.Silence, phone)].Targets);
            return Add(new Draft(SearchState.NonEmitting, SearchState.NoLabel, [.. targets]));
        }

        private static ulong Bit(Phone phone) => 1UL << (int)phone;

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
                var senone = tree.SenoneOf(new Triphone(left, centre, right, arc.Position), place);
                rightsBySenone[senone] = rightsBySenone.GetValueOrDefault(senone) | Bit(right);
            }

            var states = new List<int>();
            foreach (var (senone, group) in rightsBySenone)
            {
                var targets = arc.IsSilence || place == StatesPerPhone - 1
                    ? [.. Members(arc.IsSilence ? group & ~Bit(centre) : group)
                        .Select(right => NonEmittingAt(arc.To, centre, right))]
                    : StatesFrom(arcIndex, left, group, place + 1);
                var draft = new Draft(senone, arcIndex * StatesPerPhone + place, targets);
                states.Add(shared.TryGetValue(draft, out var twin) ? twin : shared[draft] = Add(draft));
            }

            return states;
        }

        private int NonEmittingAt(int node, Phone left, Phone right) => nonEmitting.TryGetValue((node, left, right), out var nonEmittingState)
            ? nonEmittingState
            : nonEmitting[(node, left, right)] = Add(new Draft(SearchState.NonEmitting, SearchState.NoLabel, []));

        private int Add(Draft draft)
        {
            Drafts.Add(draft);
            phones.Words.Limit.Check(Drafts.Count);
            return Drafts.Count - 1;
        }
    }
}
