using System.IO.Compression;

namespace Readback.Modeling;

/// <summary>A letter with the sounds that it makes in some word: none, one or two.</summary>
internal sealed record Graphone(char Letter, Phoneme[] Phonemes);

/// <summary>
/// Predicts the pronunciation of an unknown word with a back-off n-gram model of graphones (a joint-sequence model).
/// Words are read from the end, because English endings decide the stress and the vowels before them.
/// </summary>
/// <param name="graphones">Numbered from <see cref="FirstGraphone"/>.</param>
/// <param name="keys">The sorted n-grams, <see cref="SymbolBits"/> a symbol with the latest lowest.</param>
internal sealed class LetterToSound(Graphone[] graphones, ulong[] keys, Half[] logProbabilities, Half[] logBackoffs)
{
    public const int Order = 6;
    public const int SymbolBits = 10;
    public const int WordEdge = 1;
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
        List<Guess> beam = [new Guess(WordEdge, 0, 0, null, null)];
        foreach (var letter in word.Reverse().Where(symbolsByLetter.Contains))
        {
            beam =
            [
                .. beam.SelectMany(guess => symbolsByLetter[letter].Select(symbol => Extend(guess, symbol)))
                    .OrderByDescending(guess => guess.Score)
                    .DistinctBy(guess => (guess.History, guess.PrimaryStresses))
                    .Take(BeamWidth),
            ];
        }

        var phonemes = new List<Phoneme>();
        var best = beam.MaxBy(guess => (guess.PrimaryStresses == 1, guess.Score + LogProbability(guess.History, WordEdge)));
        for (; best?.Graphone is not null; best = best.Rest)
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

    private Guess Extend(Guess guess, int symbol)
    {
        var graphone = graphones[symbol - FirstGraphone];
        return new Guess(
            Latest(guess.History << SymbolBits | (uint)symbol, Order - 1),
            guess.Score + LogProbability(guess.History, symbol),
            guess.PrimaryStresses + graphone.Phonemes.Count(phoneme => phoneme.Stress == 1),
            graphone,
            guess);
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

    private sealed record Guess(ulong History, float Score, int PrimaryStresses, Graphone? Graphone, Guess? Rest);
}
