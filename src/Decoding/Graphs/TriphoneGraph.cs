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
        var builder = new TriphoneBuilder(phones, tree, selfLoops, forAlignment);
        (Graph, labelOfState, HubEntry) = builder.Build(hub);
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

    private bool EndsPhone(int state) => TriphoneBuilder.IsLastState(ArcOfState(state), StateInPhone(labelOfState[state]));
}
