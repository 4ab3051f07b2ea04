using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What it means for a path to be in a state.</summary>
internal enum Standing : byte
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
        Triphones = new TriphoneGraph(phones, model.Tree, model.Bigram.Stay, forAlignment: false);
        Standings =
        [
            .. Triphones.Graph.States.Select(
                (state, i) => state.Senone == SenoneTree.Silence ? StandingAt(Triphones.ArcOfState(i).To) : Standing.Speaking),
        ];

        Standing StandingAt(int state) => words.States[state] switch
        {
            _ when state == WakeWords && state > 0 => Standing.Awake,
            { IsFinal: false } => Standing.Unfinished,
            { Arcs: [] } => Standing.Complete,
            _ => Standing.Extendable,
        };
    }

    public TriphoneGraph Triphones { get; }

    public Standing[] Standings { get; }

    /// <summary>How many words at the start of every path are the wake phrase.</summary>
    public int WakeWords { get; }
}
