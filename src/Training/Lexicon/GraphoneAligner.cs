using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Finds which letters of each word make which of its sounds, by expectation-maximisation over all the ways to give
/// each letter no, one or two phones. Stress is ignored here, so that the counts are not spread thin.
/// </summary>
internal sealed class GraphoneAligner
{
    private const int Iterations = 6;
    private const int MaxPhones = 2;

    /// <summary>Without this, the likeliest story is that some letters make two sounds and their neighbours none.</summary>
    private static readonly double[] LengthWeights = [0.5, 1, 0.2];

    private readonly double[] probabilities = new double[128 * Phones.Count * Phones.Count];

    public GraphoneAligner(IReadOnlyList<LexiconEntry> entries)
    {
        Array.Fill(probabilities, 1.0);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var counts = new double[probabilities.Length];
            foreach (var entry in entries)
                Count(entry, counts);
            var total = counts.Sum();
            probabilities = [.. counts.Select(count => count / total)];
        }
    }

    /// <summary>The likeliest division of a word; null if it has more sounds than its letters can make.</summary>
    public Graphone[]? Align(LexiconEntry entry)
    {
        var best = Forward(entry, Math.Max);
        var phones = entry.Phonemes.Length;
        if (best[entry.Word.Length, phones] == 0)
            return null;

        var graphones = new Graphone[entry.Word.Length];
        for (var letter = graphones.Length - 1; letter >= 0; letter--)
        {
            var length = Enumerable.Range(0, Math.Min(MaxPhones, phones) + 1)
                .MaxBy(n => best[letter, phones - n] * Weight(entry, letter, phones - n, n));
            graphones[letter] = new Graphone(entry.Word[letter], entry.Phonemes[(phones - length)..phones]);
            phones -= length;
        }

        return graphones;
    }

    private static int Key(LexiconEntry entry, int letter, int phone, int length)
    {
        var first = length > 0 ? (int)entry.Phonemes[phone].Phone : 0;
        var second = length > 1 ? (int)entry.Phonemes[phone + 1].Phone : 0;
        return (entry.Word[letter] * Phones.Count + first) * Phones.Count + second;
    }

    private double Weight(LexiconEntry entry, int letter, int phone, int length) =>
        probabilities[Key(entry, letter, phone, length)] * LengthWeights[length];

    private double[,] Forward(LexiconEntry entry, Func<double, double, double> combine)
    {
        var forward = new double[entry.Word.Length + 1, entry.Phonemes.Length + 1];
        forward[0, 0] = 1;
        for (var letter = 0; letter < entry.Word.Length; letter++)
        {
            for (var phone = 0; phone <= entry.Phonemes.Length; phone++)
            {
                for (var length = 0; length <= Math.Min(MaxPhones, entry.Phonemes.Length - phone); length++)
                {
                    ref var onward = ref forward[letter + 1, phone + length];
                    onward = combine(onward, forward[letter, phone] * Weight(entry, letter, phone, length));
                }
            }
        }

        return forward;
    }

    private void Count(LexiconEntry entry, double[] counts)
    {
        var (letters, phones) = (entry.Word.Length, entry.Phonemes.Length);
        var forward = Forward(entry, (a, b) => a + b);
        if (forward[letters, phones] == 0)
            return;

        var backward = new double[letters + 1, phones + 1];
        backward[letters, phones] = 1 / forward[letters, phones];
        for (var letter = letters - 1; letter >= 0; letter--)
        {
            for (var phone = 0; phone <= phones; phone++)
            {
                for (var length = 0; length <= Math.Min(MaxPhones, phones - phone); length++)
                {
                    var onward = Weight(entry, letter, phone, length) * backward[letter + 1, phone + length];
                    backward[letter, phone] += onward;
                    counts[Key(entry, letter, phone, length)] += forward[letter, phone] * onward;
                }
            }
        }
    }
}
