using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What it means for a path to be in a state.</summary>
internal enum EndpointContext : byte
{
    Speaking,

    /// <summary>Silent in the middle of a command.</summary>
    Unfinished,

    /// <summary>Silent just after the wake phrase.</summary>
    Awake,

    /// <summary>Silent after a whole command that more words could extend.</summary>
    Extendable,

    /// <summary>Silent after a whole command that nothing can follow.</summary>
    Complete,
}

/// <summary>A grammar ready to be searched, with what the end-pointer must know of each state. Immutable.</summary>
internal sealed class CommandGraph
{
    public CommandGraph(WordGraph commands, string[] wakeWords, Lexicon lexicon, AcousticModel model)
    {
        WakeWords = wakeWords.Length;
        var words = commands.After(wakeWords);
        var phones = new PhoneGraph(words, word => Accents.Pronounce(word, lexicon));
        Triphones = new TriphoneGraph(phones, model.Tree, model.Bigram.SelfLoops, forAlignment: false);
        EndpointContexts =
        [
            .. Triphones.Graph.States.Select(
                (state, i) => state.Senone == SenoneTree.Silence ? ContextAt(Triphones.ArcOfState(i).To) : EndpointContext.Speaking),
        ];

        EndpointContext ContextAt(int state) => words.States[state] switch
        {
            _ when state == WakeWords && state > 0 => EndpointContext.Awake,
            { IsFinal: false } => EndpointContext.Unfinished,
            { Arcs: [] } => EndpointContext.Complete,
            _ => EndpointContext.Extendable,
        };
    }

    public TriphoneGraph Triphones { get; }

    public EndpointContext[] EndpointContexts { get; }

    /// <summary>How many words at the start of every path are the wake phrase.</summary>
    public int WakeWords { get; }
}
