namespace Readback.Decoding;

/// <summary>What a word is there for.</summary>
internal enum UtteranceRole : byte
{
    Wake,
    Courtesy,
    Command,
}

/// <summary>
/// The words that lead up to one command, and the command: the wake phrase, then any courtesies, which loop on one state, the
/// hub, and then the grammar. The decoder takes a path from the end of a command back to the hub.
/// </summary>
internal sealed class UtteranceGraph
{
    /// <summary>For each word, so that a courtesy is heard only on evidence.</summary>
    private const float CourtesyScore = -2;

    private readonly int firstCourtesyState;

    /// <param name="courtesies">Null for none.</param>
    public UtteranceGraph(WordGraph commands, string[][] wakePhrases, WordGraph? courtesies)
    {
        var wake = WordGraph.AnyOf(wakePhrases);
        Hub = wake.States.Length - 1;
        List<WordState> states = [.. wake.States];

        // The hub takes the place of the grammar's start, which is needed again only if a loop leads back to it.
        states.AddRange(commands.Shifted(Hub + 1));
        List<WordArc> hubArcs = [.. states[Hub + 1].Arcs];
        states[Hub + 1] = commands.IsStartReentered ? states[Hub + 1] : new WordState([], IsFinal: false);

        firstCourtesyState = states.Count;
        if (courtesies is not null)
        {
            hubArcs.AddRange(AddLoop(courtesies, states));
            hubArcs.AddRange(AddLoop(wake, states));
        }

        states[Hub] = new WordState([.. hubArcs], IsFinal: false);
        Words = commands with { States = [.. states] };
    }

    public WordGraph Words { get; }

    public int Hub { get; }

    /// <summary>The number that a state has in the grammar's own automaton.</summary>
    public int InGrammar(int state) => state == Hub ? 0 : state - Hub - 1;

    /// <summary>Whether a state lies within a courtesy of several words.</summary>
    public bool IsInCourtesy(int state) => state >= firstCourtesyState;

    /// <summary>The role of a word from one state to another.</summary>
    public UtteranceRole RoleOf(int from, int to) =>
        from < Hub ? UtteranceRole.Wake : to == Hub || IsInCourtesy(to) ? UtteranceRole.Courtesy : UtteranceRole.Command;

    /// <summary>
    /// Makes one command of two that the grammar also holds as one, such as two groups of a string of digits. A path can begin
    /// anew at a pause for about what it costs to go on, so the search alone cannot be trusted with that choice.
    /// </summary>
    public void JoinContinuations(List<WordHypothesis> words)
    {
        for (var i = 1; i < words.Count; i++)
        {
            var (earlier, later) = (words[i - 1].Command, words[i].Command);
            if (earlier == later || words[i].Role != UtteranceRole.Command || !Holds(words.Where(IsInEither)))
                continue;
            for (var j = i; j < words.Count && words[j].Command == later; j++)
                words[j] = words[j] with { Command = earlier };

            bool IsInEither(WordHypothesis word) =>
                word.Role == UtteranceRole.Command && word.Command >= earlier && word.Command <= later;
        }
    }

    /// <summary>Whether some words are a whole command.</summary>
    public bool Holds(IEnumerable<WordHypothesis> command)
    {
        var state = Words.States[Hub];
        foreach (var word in command)
        {
            if (Array.Find(state.Arcs, arc => arc.Word == word.Text && !arc.IsFiller) is not { Word: not null } next)
                return false;
            state = Words.States[next.To];
        }

        return state.IsFinal;
    }

    /// <summary>Adds the states of some phrases that end at the hub, and returns the arcs that begin them.</summary>
    private WordArc[] AddLoop(WordGraph phrases, List<WordState> states)
    {
        var offset = states.Count;
        WordState[] added = [.. phrases.States.Select(state => new WordState([.. state.Arcs.SelectMany(Redirect)], false))];
        states.AddRange([phrases.IsStartReentered ? added[0] : new WordState([], IsFinal: false), .. added[1..]]);
        return added[0].Arcs;

        IEnumerable<WordArc> Redirect(WordArc arc)
        {
            if (phrases.States[arc.To].IsFinal)
                yield return new WordArc(arc.Word, Hub, arc.Score + CourtesyScore, IsFiller: true);
            if (phrases.States[arc.To].Arcs.Length > 0)
                yield return new WordArc(arc.Word, arc.To + offset, arc.Score + CourtesyScore, IsFiller: true);
        }
    }
}
