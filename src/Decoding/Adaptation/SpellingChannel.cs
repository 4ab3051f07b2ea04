using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// How a speaker of English writes down a phone: as one letter, two or none, with stray letters in between. It is learned from
/// spelled words by expectation-maximisation. Each figure is a probability over that of the letters by chance (Liu et al., eq.
/// 1).
/// </summary>
internal sealed class SpellingChannel
{
    private const int None = LetterConfusionNetwork.None;
    private const int Passes = 5;

    /// <summary>
    /// A dictionary does not mishear, and a listener does: any phone is written as any letter, or left out, this often.
    /// </summary>
    private const float ConfusionWeight = 0.12f;

    /// <summary>For each phone, and each first and second letter. The row of silence holds the stray letters.</summary>
    private readonly float[,,] chances = new float[Phones.Count, None + 1, None + 1];
    private readonly float[] priors = new float[None + 1];

    public SpellingChannel(IReadOnlyList<(Phone[] Phones, int[] Letters)> words)
    {
        var total = words.Sum(word => word.Letters.Length) + None;
        Array.Fill(priors, 1f / total);
        foreach (var letter in words.SelectMany(word => word.Letters))
            priors[letter] += 1f / total;
        priors[None] = 1;

        foreach (var (phone, first, second) in Entries())
            chances[phone, first, second] =
                (phone > 0 && first < None && second == None ? 0.8f : 0.1f) * priors[first] * priors[second];
        for (var pass = 0; pass < Passes; pass++)
        {
            var counts = new float[Phones.Count, None + 1, None + 1];
            foreach (var (phones, letters) in words)
                Count(phones, letters, counts);
            chances = Normalized(counts, words.Sum(word => word.Phones.Length));
        }
    }

    /// <summary>That a phone is written with these letters, either of which may be <see cref="None"/>.</summary>
    public float Odds(Phone phone, int first = None, int second = None) =>
        (1 - ConfusionWeight) * chances[(int)phone, first, second] / (priors[first] * priors[second])
        + (second == None ? ConfusionWeight / 2 : 0);

    public float StrayOdds(int letter) => Odds(Phone.Silence, letter);

    private static IEnumerable<(int Phone, int First, int Second)> Entries() =>
        from phone in Enumerable.Range(0, Phones.Count)
        from first in Enumerable.Range(0, None + 1)
        from second in Enumerable.Range(0, None + 1)
        select (phone, first, second);

    private static float[,,] Normalized(float[,,] counts, int phones)
    {
        var totals = new float[Phones.Count];
        foreach (var (phone, first, second) in Entries())
            totals[phone] += counts[phone, first, second];
        totals[0] += phones;
        foreach (var (phone, first, second) in Entries())
            counts[phone, first, second] /= Math.Max(totals[phone], 1);
        return counts;
    }

    /// <summary>The ways on from having spelled i phones with j letters.</summary>
    private static IEnumerable<(int I, int J, int Phone, int First, int Second)> Moves(
        Phone[] phones, int[] letters, int i, int j)
    {
        if (j < letters.Length)
            yield return (i, j + 1, 0, letters[j], None);
        for (var length = 0; i < phones.Length && length <= 2 && j + length <= letters.Length; length++)
            yield return (i + 1, j + length, (int)phones[i], length > 0 ? letters[j] : None, length > 1 ? letters[j + 1] : None);
    }

    private void Count(Phone[] phones, int[] letters, float[,,] counts)
    {
        var moves = (
            from i in Enumerable.Range(0, phones.Length + 1)
            from j in Enumerable.Range(0, letters.Length + 1)
            from move in Moves(phones, letters, i, j)
            select (I: i, J: j, To: move)).ToList();
        var (forward, backward) =
            (new double[phones.Length + 1, letters.Length + 1], new double[phones.Length + 1, letters.Length + 1]);
        forward[0, 0] = 1;
        foreach (var (i, j, to) in moves)
            forward[to.I, to.J] += forward[i, j] * chances[to.Phone, to.First, to.Second];

        backward[phones.Length, letters.Length] = 1 / Math.Max(forward[phones.Length, letters.Length], 1e-200);
        moves.Reverse();
        foreach (var (i, j, to) in moves)
        {
            var onward = chances[to.Phone, to.First, to.Second] * backward[to.I, to.J];
            backward[i, j] += onward;
            counts[to.Phone, to.First, to.Second] += (float)(forward[i, j] * onward);
        }
    }
}
