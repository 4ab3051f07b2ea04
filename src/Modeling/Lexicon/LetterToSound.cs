using System.IO.Compression;

namespace Readback.Modeling;

/// <summary>A letter with the sounds that it makes in some word: none, one or two.</summary>
internal sealed record Graphone(char Letter, Phoneme[] Phonemes);

/// <summary>
/// Grapheme-to-phoneme conversion (G2P) by a joint-sequence model: a back-off n-gram of graphones (Bisani and Ney 2008).
/// Words are read from the end, because English endings decide the stress and the vowels before them.
/// </summary>
/// <param name="graphones">Numbered from <see cref="FirstGraphone"/>.</param>
/// <param name="keys">The sorted n-grams, <see cref="SymbolBits"/> a symbol with the latest lowest.</param>
internal sealed class LetterToSound(Graphone[] graphones, ulong[] keys, Half[] logProbabilities, Half[] logBackoffs)
{
    public const int Order = 6;
    public const int SymbolBits = 10;
    public const int WordBoundary = 1;
    public const int FirstGraphone = 2;
    private const int BeamWidth = 40;

    private static readonly ModelFormat Format = new("SPEL", 1, "a letter-to-sound model")
    {
        Compression = CompressionLevel.SmallestSize,
    };
    private static readonly Lazy<LetterToSound> Embedded = new(() => Format.LoadEmbedded("english.spelling", Read));

    private readonly ILookup<char, int> symbolsByLetter =
        Enumerable.Range(0, graphones.Length).ToLookup(i => graphones[i].Letter, i => i + FirstGraphone);

    public static LetterToSound English => Embedded.Value;

    /// <summary>The last <paramref name="count"/> symbols of an n-gram.</summary>
    public static ulong Latest(ulong key, int count) => key & ((1UL << (count * SymbolBits)) - 1);

    /// <summary>The likeliest pronunciation, preferring those with one primary stress. Unknown letters are passed over.</summary>
    public Phoneme[] Predict(string word)
    {
        List<Hypothesis> beam = [new Hypothesis(WordBoundary, 0, 0, null, null)];
        foreach (var letter in word.Reverse().Where(symbolsByLetter.Contains))
        {
            beam =
            [
                .. beam.SelectMany(hypothesis => symbolsByLetter[letter].Select(symbol => Extend(hypothesis, symbol)))
                    .OrderByDescending(hypothesis => hypothesis.Score)
                    .DistinctBy(hypothesis => (hypothesis.History, hypothesis.PrimaryStresses))
                    .Take(BeamWidth),
            ];
        }

        var phonemes = new List<Phoneme>();
        var best = beam.MaxBy(
            hypothesis => (hypothesis.PrimaryStresses == 1, hypothesis.Score + LogProbability(hypothesis.History, WordBoundary)));
        for (; best?.Graphone is not null; best = best.Backpointer)
            phonemes.AddRange(best.Graphone.Phonemes);
        return [.. phonemes];
    }

    public void Save(string path) => Format.Save(path, writer =>
    {
        writer.WriteEach(graphones, graphone =>
        {
            writer.Write(graphone.Letter);
            writer.WriteArray(graphone.Phonemes);
        });

        // Neighbouring keys differ little, and their differences compress far better than they do.
        writer.WriteArray(keys.Select((key, i) => i == 0 ? key : key - keys[i - 1]).ToArray());
        writer.WriteArray(logProbabilities);
        writer.WriteArray(logBackoffs);
    });

    private static LetterToSound Read(BinaryReader reader)
    {
        var graphones = reader.ReadEach(item => new Graphone(item.ReadChar(), item.ReadArray<Phoneme>()));
        var keys = reader.ReadArray<ulong>();
        for (var i = 1; i < keys.Length; i++)
            keys[i] += keys[i - 1];
        return new LetterToSound(graphones, keys, reader.ReadArray<Half>(), reader.ReadArray<Half>());
    }

    private Hypothesis Extend(Hypothesis hypothesis, int symbol)
    {
        var graphone = graphones[symbol - FirstGraphone];
        return new Hypothesis(
            Latest(hypothesis.History << SymbolBits | (uint)symbol, Order - 1),
            hypothesis.Score + LogProbability(hypothesis.History, symbol),
            hypothesis.PrimaryStresses + graphone.Phonemes.Count(phoneme => phoneme.Stress == 1),
            graphone,
            hypothesis);
    }

    private float LogProbability(ulong history, int symbol)
    {
        var backoff = 0f;
        for (var length = Order - 1; length >= 0; length--)
        {
            var context = Latest(history, length);
            if (length > 0 && context == Latest(history, length - 1))
                continue;
            if (Array.BinarySearch(keys, context << SymbolBits | (uint)symbol) is >= 0 and var seen)
                return backoff + (float)logProbabilities[seen];
            if (Array.BinarySearch(keys, context) is >= 0 and var known)
                backoff += (float)logBackoffs[known];
        }

        return float.NegativeInfinity;
    }

    private sealed record Hypothesis(
        ulong History, float Score, int PrimaryStresses, Graphone? Graphone, Hypothesis? Backpointer);
}
