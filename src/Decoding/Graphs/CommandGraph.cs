using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Where in the grammar a path has paused. The later in this list, the less the grammar expects more words.</summary>
internal enum EndpointContext : byte
{
    /// <summary>It has not paused.</summary>
    Speaking,

    /// <summary>After the wake phrase.</summary>
    Awake,

    /// <summary>In the middle of a command.</summary>
    Unfinished,

    /// <summary>After courtesies alone, or in the middle of one.</summary>
    Courtesy,

    /// <summary>After a whole command that more words could extend.</summary>
    Extendable,

    /// <summary>After a whole command that nothing can follow.</summary>
    Complete,

    /// <summary>At the hub, where the path's history says which of the others it is.</summary>
    Hub,
}

/// <summary>What the decoder must know of a state.</summary>
/// <param name="EndsCommand">Whether a path that leaves it has said a whole command.</param>
/// <param name="MayReenter">Whether another command may then follow. After garbage it may not, for that may be dictation.</param>
internal readonly record struct StateInfo(EndpointContext Context, bool EndsCommand, bool MayReenter);

/// <summary>A grammar ready to be searched: the decoding graph, which Kaldi calls HCLG. Immutable.</summary>
internal sealed class CommandGraph
{
    public CommandGraph(UtteranceGraph utterances, Lexicon lexicon, AcousticModel model)
    {
        Utterances = utterances;
        Triphones = Build(PronunciationVariants.HasRoomForGuesses(utterances.Words, lexicon));
        bool[] takesGarbage = [.. utterances.Words.States.Select(state => state.Arcs.Any(arc => arc.Word == WordGraph.Garbage))];
        States = [.. Triphones.Graph.States.Select(Describe)];
        RarestOpeningScore = utterances.Words.States[utterances.Hub].Arcs
            .Where(arc => !arc.IsFiller).Select(arc => arc.Score).DefaultIfEmpty().Min();

        TriphoneGraph Build(bool guessesWidely)
        {
            try
            {
                var phones = new PhoneGraph(
                    utterances.Words,
                    word => PronunciationVariants.Of(word, lexicon, guessesWidely),
                    (word, way) => PronunciationVariants.IsVariant(word, way, lexicon));
                return new TriphoneGraph(phones, model.Tree, model.Bigram.SelfLoops, forAlignment: false, utterances.Hub);
            }
            catch (GraphTooLargeException) when (guessesWidely)
            {
                return Build(guessesWidely: false);
            }
        }

        StateInfo Describe(SearchState state, int index)
        {
            if (state.Senone == SearchState.NonEmitting)
                return default;
            var (node, isFinal) = (Triphones.ArcOfState(index).To, Triphones.IsFinal(index));
            var context = state.Senone == SenoneTree.Silence ? ContextAt(node) : EndpointContext.Speaking;
            return new StateInfo(context, isFinal, isFinal && !takesGarbage[node]);
        }
    }

    public UtteranceGraph Utterances { get; }

    public TriphoneGraph Triphones { get; }

    public StateInfo[] States { get; }

    /// <summary>The score of the least likely word that a command can begin with.</summary>
    public float RarestOpeningScore { get; }

    public bool HasWakePhrase => Utterances.Hub > 0;

    /// <summary>The best path that is at the end of a command, and the best of those that may go on to another.</summary>
    public (Token Best, Token Reentering) BestCommandEnds(ReadOnlySpan<Token> tokens)
    {
        var (best, reentering) = (Token.None, Token.None);
        foreach (ref readonly var token in tokens)
        {
            // Few tokens pass, unlike for the kind of state alone, so the branch is well predicted.
            var state = States[token.State];
            if (state.EndsCommand & token.Score > best.Score)
                best = token;
            if (state.MayReenter & token.Score > reentering.Score)
                reentering = token;
        }

        return (best, reentering);
    }

    /// <summary>The grammar's state that a path is at, if it is in a pause or in garbage.</summary>
    public int? StateBetweenWords(in Token token) =>
        Triphones.Graph.States[token.State].Senone is SenoneTree.Silence or SearchState.Garbage
            ? Utterances.InGrammar(Triphones.ArcOfState(token.State).To)
            : null;

    /// <summary>The context of a path, with that of the hub resolved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EndpointContext ContextOf(in Token token, BackpointerTable backpointers) =>
        States[token.State].Context is var context and not EndpointContext.Hub ? context : ContextAtHub(token, backpointers);

    private EndpointContext ContextAtHub(in Token token, BackpointerTable backpointers)
    {
        var first = token.Backpointer;
        for (var at = first; backpointers[at].Label != Backpointer.Origin; at = backpointers[at].Previous)
        {
            if (backpointers[at].Label == Backpointer.Reentry)
                return EndpointContext.Complete;
            first = at;
        }

        return backpointers[first].Label >= 0 && Triphones.ArcOfLabel(backpointers[first].Label).From < Utterances.Hub
            ? EndpointContext.Awake
            : EndpointContext.Courtesy;
    }

    private EndpointContext ContextAt(int state) => Utterances.Words.States[state] switch
    {
        _ when state == Utterances.Hub => EndpointContext.Hub,
        _ when Utterances.IsInCourtesy(state) => EndpointContext.Courtesy,
        { IsFinal: false } => EndpointContext.Unfinished,
        { Arcs: [] } => EndpointContext.Complete,
        _ => EndpointContext.Extendable,
    };
}
