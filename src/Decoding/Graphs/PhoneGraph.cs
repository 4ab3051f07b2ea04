using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>One phone on the way from one node to another.</summary>
/// <param name="Word">The word that this phone completes, if any.</param>
internal sealed record PhoneArc(int From, int To, Phoneme Phoneme, WordPosition Position, string? Word, float Score)
{
    /// <summary>The one phone of <see cref="WordGraph.Garbage"/>. To its neighbours it is a context like silence.</summary>
    public const Phone GarbagePhone = (Phone)Phones.Count;

    /// <inheritdoc cref="WordArc.IsFiller"/>
    public bool IsFiller { get; init; }

    public bool IsSilence => Phoneme.Phone == Phone.Silence;

    public bool IsGarbage => Phoneme.Phone == GarbagePhone;
}

/// <summary>
/// A word graph spelled out in phones. Its first nodes are the word graph's states, each with a loop of silence.
/// Words that leave one state share their common beginnings, as a prefix tree.
/// </summary>
internal sealed class PhoneGraph
{
    /// <summary>The log-probability of a pause between two words.</summary>
    private const float PauseScore = -1;

    /// <summary>That of a stretch of garbage. It outweighs the word insertion bonus.</summary>
    private const float GarbageScore = -4;

    private readonly List<PhoneArc> arcs = [];

    public PhoneGraph(WordGraph words, Func<string, IReadOnlyList<Phoneme[]>> pronounce)
    {
        Words = words;
        Nodes = words.States.Length;
        var known = new Dictionary<string, IReadOnlyList<Phoneme[]>>();
        foreach (var (node, state) in words.States.Index())
        {
            arcs.Add(new PhoneArc(node, node, new Phoneme(Phone.Silence), WordPosition.Only, null, PauseScore));
            var branches = new Dictionary<(int Node, Phoneme Phoneme), Branch>();
            foreach (var arc in state.Arcs.OrderByDescending(arc => arc.Score))
            {
                if (arc.Word == WordGraph.Garbage)
                {
                    var garbage = new Phoneme(PhoneArc.GarbagePhone);
                    arcs.Add(new PhoneArc(node, arc.To, garbage, WordPosition.Only, arc.Word, arc.Score + GarbageScore));
                    continue;
                }

                if (!known.TryGetValue(arc.Word, out var pronunciations))
                    known[arc.Word] = pronunciations = pronounce(arc.Word);
                foreach (var phonemes in pronunciations)
                    AddWord(node, arc, phonemes, branches);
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
    /// With weight pushing: a beginning costs what its likeliest word does, which came first, and the others pay the rest where
    /// they part from it.
    /// </summary>
    private void AddWord(int node, WordArc word, Phoneme[] phonemes, Dictionary<(int, Phoneme), Branch> branches)
    {
        var at = new Branch(node, Paid: 0);
        for (var i = 0; i < phonemes.Length; i++)
        {
            var position = Phones.PositionOf(i, phonemes.Length);
            if (position.EndsWord())
            {
                arcs.Add(new PhoneArc(at.Node, word.To, phonemes[i], position, word.Word, word.Score - at.Paid)
                {
                    IsFiller = word.IsFiller,
                });
                return;
            }

            if (!branches.TryGetValue((at.Node, phonemes[i]), out var next))
            {
                branches[(at.Node, phonemes[i])] = next = new Branch(Nodes++, word.Score);
                arcs.Add(new PhoneArc(at.Node, next.Node, phonemes[i], position, null, word.Score - at.Paid));
            }

            at = next;
        }
    }

    /// <summary>A node of a prefix tree, and the score of the way to it.</summary>
    private readonly record struct Branch(int Node, float Paid);
}
