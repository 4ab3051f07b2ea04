using Readback.Modeling;
using static Readback.Modeling.LetterToSound;

namespace Readback.Training;

/// <summary>Estimates the graphone n-gram model from a dictionary, with interpolated Kneser-Ney smoothing.</summary>
internal static class LetterToSoundTrainer
{
    /// <summary>Rarer graphones come from abbreviations and foreign spellings, and teach nothing.</summary>
    private const int MinGraphoneCount = 4;

    /// <summary>N-grams this long that were seen once are left out. They are most of the model and little of its skill.</summary>
    private const int FirstPrunedOrder = 5;

    /// <summary>What is taken from counts of one, two and more.</summary>
    private static readonly double[] Discounts = [0.8, 1.2, 1.5];

    public static LetterToSound Train(IEnumerable<LexiconEntry> dictionary)
    {
        var entries = dictionary.Where(entry => entry.Word.All(letter => char.IsAsciiLetterLower(letter) || letter == '\''))
            .ToList();
        var aligner = new GraphoneAligner(entries);
        var words = entries.Select(aligner.Align).OfType<Graphone[]>().ToList();
        Graphone[] graphones =
        [
            .. words.SelectMany(word => word).GroupBy(NameOf).Where(uses => uses.Count() >= MinGraphoneCount)
                .OrderByDescending(uses => uses.Count()).Take((1 << SymbolBits) - FirstGraphone).Select(uses => uses.First()),
        ];
        var symbols = graphones.Index().ToDictionary(item => NameOf(item.Item), item => item.Index + FirstGraphone);
        var sequences = words.Select(
            word => word.Reverse().Select(graphone => symbols.GetValueOrDefault(NameOf(graphone))).ToArray());

        var (probabilities, backoffs) = Smooth(Count(sequences.Where(sequence => !sequence.Contains(0))), graphones.Length + 1);
        ulong[] keys = [.. probabilities.Keys.Union(backoffs.Keys).Order()];
        return new LetterToSound(
            graphones,
            keys,
            [.. keys.Select(key => Rounded(Probability(key, probabilities, backoffs)))],
            [.. keys.Select(key => Rounded(backoffs.GetValueOrDefault(key, 1)))]);
    }

    private static string NameOf(Graphone graphone) => $"{graphone.Letter} {string.Join(' ', graphone.Phonemes)}";

    /// <summary>Sixteenths of a nat are fine enough, and compress well.</summary>
    private static Half Rounded(double probability) => (Half)(Math.Round(16 * Math.Log(probability)) / 16);

    private static int OrderOf(ulong key) => (int)(ulong.Log2(key) / SymbolBits) + 1;

    /// <summary>The longest n-grams count their uses; shorter ones, how many different symbols they follow.</summary>
    private static Dictionary<ulong, int> Count(IEnumerable<int[]> sequences)
    {
        var counts = new Dictionary<ulong, int>();
        foreach (var sequence in sequences)
        {
            ulong key = WordBoundary;
            foreach (var symbol in sequence.Append(WordBoundary))
            {
                key = Latest(key << SymbolBits | (uint)symbol, Order);
                for (var suffix = key; suffix != 0; suffix = Latest(suffix, OrderOf(suffix) - 1))
                {
                    if ((counts[suffix] = counts.GetValueOrDefault(suffix) + 1) > 1)
                        break;
                }
            }
        }

        return counts;
    }

    private static (Dictionary<ulong, double> Probabilities, Dictionary<ulong, double> Backoffs) Smooth(
        Dictionary<ulong, int> counts, int symbols)
    {
        var probabilities = new Dictionary<ulong, double>();
        var backoffs = new Dictionary<ulong, double>();
        foreach (var followers in counts.GroupBy(gram => gram.Key >> SymbolBits).OrderBy(group => group.Key))
        {
            double total = followers.Sum(gram => gram.Value);
            var kept = followers.Where(gram => gram.Value > 1 || OrderOf(gram.Key) < FirstPrunedOrder)
                .Select(gram => (gram.Key, Share: (gram.Value - Discounts[Math.Min(gram.Value, Discounts.Length) - 1]) / total))
                .ToList();
            var backoff = 1 - kept.Sum(gram => gram.Share);
            if (kept.Count > 0 && followers.Key != 0)
                backoffs[followers.Key] = backoff;
            foreach (var (key, share) in kept)
            {
                var shorter = followers.Key == 0
                    ? 1.0 / symbols
                    : Probability(Latest(key, OrderOf(key) - 1), probabilities, backoffs);
                probabilities[key] = share + backoff * shorter;
            }
        }

        return (probabilities, backoffs);
    }

    private static double Probability(ulong key, Dictionary<ulong, double> probabilities, Dictionary<ulong, double> backoffs) =>
        probabilities.TryGetValue(key, out var probability)
            ? probability
            : backoffs.GetValueOrDefault(key >> SymbolBits, 1) * Probability(
                Latest(key, OrderOf(key) - 1), probabilities, backoffs);
}
