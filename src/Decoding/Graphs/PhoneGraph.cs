using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>One phone on the way from one node to another.</summary>
/// <param name="Word">The word that this phone completes, if any.</param>
internal readonly record struct PhoneArc(int From, int To, Phoneme Phoneme, WordPosition Position, string? Word, float Score)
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
/// Words that leave one state share their common beginnings, as a prefix tree. Once a word has parted from the others, its
/// rest is shared with the same word from any other state to the same one.
/// </summary>
internal sealed class PhoneGraph
{
    /// <summary>The log-probability of a pause between two words.</summary>
    private const float PauseScore = -1;

    /// <summary>That of a stretch of garbage.</summary>
    private const float GarbageScore = -4;

    /// <summary>
    /// That of a variant which is another word's own pronunciation, as "Barb" without its r is Bob's. It outweighs the odds
    /// that a list gives one name over another, so that only the words that follow can speak for the variant.
    /// </summary>
    private const float HomophoneScore = -6;

    private readonly List<PhoneArc> arcs = [];

    /// <param name="isVariant">Whether a pronunciation of a word is only an accent's. Null if none is.</param>
    public PhoneGraph(
        WordGraph words, Func<string, IReadOnlyList<Phoneme[]>> pronounce, Func<string, Phoneme[], bool>? isVariant = null)
    {
        Words = words;
        Nodes = words.States.Length;
        var letters = 0;
        var uses = words.States.SelectMany(state => state.Arcs).CountBy(arc => arc.Word);
        var repeated = uses.Where(use => use.Value > 1 && use.Key != WordGraph.Garbage)
            .ToDictionary(use => use.Key, use => Pronounce(use.Key));
        var (scratch, spellings) = (new Scratch([], [], isVariant), new List<Spelled>());
        foreach (var (node, state) in words.States.Index())
        {
            arcs.Add(new PhoneArc(node, node, new Phoneme(Phone.Silence), WordPosition.Only, null, PauseScore));
            spellings.Clear();
            foreach (var arc in state.Arcs.OrderByDescending(arc => arc.Score))
            {
                if (arc.Word == WordGraph.Garbage)
                {
                    var garbage = new Phoneme(PhoneArc.GarbagePhone);
                    arcs.Add(new PhoneArc(node, arc.To, garbage, WordPosition.Only, arc.Word, arc.Score + GarbageScore));
                    continue;
                }

                var isRepeated = repeated.TryGetValue(arc.Word, out var pronunciations);
                var isLetter = Articles.IsLetter(arc, state);
                foreach (var phonemes in pronunciations ?? Pronounce(arc.Word))
                {
                    if (!isLetter || phonemes is not [{ Phone: Phone.AX }])
                        spellings.Add(new Spelled(arc, phonemes, isRepeated));
                }
            }

            Branch(node, CollectionsMarshal.AsSpan(spellings), depth: 0, paid: 0, scratch);
        }

        // Guessing a word is slow, and so many letters could not fit in so many states.
        IReadOnlyList<Phoneme[]> Pronounce(string word)
        {
            words.Limit.Check(letters += word.Length);
            return pronounce(word);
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
        for (var node = 0; leaving.Contains(node); node = leaving[node].First().To)
            yield return leaving[node].First();
    }

    /// <summary>
    /// Moves to the front, in their order, those that go on from the same phoneme as the first, and counts them.
    /// </summary>
    private static int GatherAlike(Span<Spelled> words, int depth, List<Spelled> others)
    {
        var (phoneme, count) = (words[0].Phonemes[depth], 0);
        for (var i = 0; i < words.Length; i++)
        {
            if (words[i].Phonemes[depth] == phoneme && words[i].Phonemes.Length > depth + 1)
                words[count++] = words[i];
            else
                others.Add(words[i]);
        }

        others.CopyTo(words[count..]);
        others.Clear();
        return count;
    }

    /// <summary>
    /// Adds the tree of some words that share their first phonemes, with weight pushing: a beginning costs what its likeliest
    /// word does, which comes first, and the others pay the rest where they part from it.
    /// </summary>
    /// <param name="paid">The score of the way to the node.</param>
    private void Branch(int node, Span<Spelled> words, int depth, float paid, Scratch scratch)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var all = words;
        while (words is [var (word, phonemes, isRepeated), ..])
        {
            Words.Limit.Check(arcs.Count * SenoneTree.StatesPerPhone);
            var position = Phones.PositionOf(depth, phonemes.Length);
            var arc = new PhoneArc(node, word.To, phonemes[depth], position, null, word.Score - paid);
            if (position.EndsWord())
            {
                var score = arc.Score + (scratch.IsAnothersOwn(words[0], all) ? HomophoneScore : 0);
                arcs.Add(arc with { Word = word.Word, IsFiller = word.IsFiller, Score = score });
                words = words[1..];
                continue;
            }

            var alike = words[..GatherAlike(words, depth, scratch.Others)];
            words = words[alike.Length..];
            var tail = new Tail(word.Word, phonemes, depth, word.To, word.IsFiller);
            var isShareable = isRepeated && AreAll(alike, word);
            if (isShareable && scratch.Tails.TryGetValue(tail, out var shared))
            {
                arcs.Add(arc with { To = shared });
                continue;
            }

            arcs.Add(arc with { To = Nodes++ });
            if (isShareable)
                scratch.Tails[tail] = arcs[^1].To;
            Branch(arcs[^1].To, alike, depth + 1, word.Score, scratch);
        }

        static bool AreAll(Span<Spelled> words, WordArc word)
        {
            foreach (var other in words)
            {
                if (other.Word != word)
                    return false;
            }

            return true;
        }
    }

    /// <summary>What is needed only while the graph is built.</summary>
    /// <param name="Tails">The node at which each begins.</param>
    private sealed record Scratch(Dictionary<Tail, int> Tails, List<Spelled> Others, Func<string, Phoneme[], bool>? IsVariant)
    {
        /// <summary>Whether a spelling is a variant, and is also how one of its rivals is properly said.</summary>
        public bool IsAnothersOwn(Spelled one, ReadOnlySpan<Spelled> rivals)
        {
            foreach (var rival in IsVariant is null ? [] : rivals)
            {
                if (rival.Word != one.Word && rival.Phonemes.AsSpan().SequenceEqual(one.Phonemes)
                    && IsVariant!(one.Word.Word, one.Phonemes) && !IsVariant(rival.Word.Word, rival.Phonemes))
                    return true;
            }

            return false;
        }
    }

    /// <summary>One pronunciation of a word's arc.</summary>
    /// <param name="IsRepeated">Whether other arcs have the same word.</param>
    private readonly record struct Spelled(WordArc Word, Phoneme[] Phonemes, bool IsRepeated);

    /// <summary>What is left of a word after one of the phonemes of one of its pronunciations.</summary>
    private readonly record struct Tail(string Word, Phoneme[] Phonemes, int Depth, int To, bool IsFiller);
}
