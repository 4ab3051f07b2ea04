using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>One phone on the way from one node to another.</summary>
/// <param name="Word">The word that this phone completes, if any.</param>
internal sealed record PhoneArc(int From, int To, Phoneme Phoneme, WordPosition Position, string? Word, float Score)
{
    public bool IsSilence => Phoneme.Phone == Phone.Silence;
}

/// <summary>
/// A word graph spelled out in phones. Its first nodes are the word graph's states, each with a loop of silence.
/// Words that leave one state share their common beginnings.
/// </summary>
internal sealed class PhoneGraph
{
    /// <summary>The log-probability of a pause between two words.</summary>
    private const float PauseScore = -1;

    private readonly List<PhoneArc> arcs = [];

    public PhoneGraph(WordGraph words, Func<string, IReadOnlyList<Phoneme[]>> pronounce)
    {
        Words = words;
        Nodes = words.States.Length;
        var known = new Dictionary<string, IReadOnlyList<Phoneme[]>>();
        foreach (var (node, state) in words.States.Index())
        {
            arcs.Add(new PhoneArc(node, node, new Phoneme(Phone.Silence), WordPosition.Only, null, PauseScore));
            var branches = new Dictionary<(int Node, Phoneme Phoneme), int>();
            var bestScore = state.Arcs.Length == 0 ? 0 : state.Arcs.Max(arc => arc.Score);
            foreach (var arc in state.Arcs)
            {
                if (!known.TryGetValue(arc.Word, out var pronunciations))
                    known[arc.Word] = pronunciations = pronounce(arc.Word);
                foreach (var phonemes in pronunciations)
                    AddWord(node, arc, phonemes, bestScore, branches);
            }

            words.Limit.Check(arcs.Count * SenoneTree.StatesPerPhone);
        }
    }

    public WordGraph Words { get; }

    public int Nodes { get; private set; }

    public IReadOnlyList<PhoneArc> Arcs => arcs;

    /// <summary>For a graph whose words are the names of phones. Nothing is known of where the real words begin.</summary>
    public static PhoneGraph OfPhones(WordGraph phones)
    {
        var graph = new PhoneGraph(phones, name => [[new Phoneme(Enum.Parse<Phone>(name))]]);
        foreach (ref var arc in CollectionsMarshal.AsSpan(graph.arcs))
            arc = arc.IsSilence ? arc : arc with { Position = WordPosition.Inside };
        return graph;
    }

    /// <summary>The phones of a graph without loops when the first choice is always taken, and no pause.</summary>
    public IEnumerable<PhoneArc> FirstPath()
    {
        var leaving = arcs.Where(arc => !arc.IsSilence).ToLookup(arc => arc.From);
        for (var arc = leaving[0].FirstOrDefault(); arc is not null; arc = leaving[arc.To].FirstOrDefault())
            yield return arc;
    }

    /// <summary>
    /// The best score of the words that share a beginning is paid at once, and the rest when the word is known.
    /// </summary>
    private void AddWord(int node, WordArc word, Phoneme[] phonemes, float bestScore, Dictionary<(int, Phoneme), int> branches)
    {
        for (var i = 0; i < phonemes.Length; i++)
        {
            var position = Phones.PositionOf(i, phonemes.Length);
            var score = i == 0 ? bestScore : 0;
            if (position.EndsWord())
            {
                arcs.Add(new PhoneArc(node, word.To, phonemes[i], position, word.Word, score + word.Score - bestScore));
                return;
            }

            if (!branches.TryGetValue((node, phonemes[i]), out var next))
            {
                branches[(node, phonemes[i])] = next = Nodes++;
                arcs.Add(new PhoneArc(node, next, phonemes[i], position, null, score));
            }

            node = next;
        }
    }
}
