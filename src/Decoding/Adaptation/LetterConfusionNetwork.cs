using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Several spellings of one recording, merged into a row of slots. Each slot holds a letter, or none, with some odds.
/// </summary>
internal static class LetterConfusionNetwork
{
    /// <summary>The letters are 0 to 25, and this stands for none.</summary>
    public const int None = 26;

    private const float VowelForVowel = 0.4f;

    public static int[] Letters(string text) =>
        [.. Spelling.Fold(text).Where(char.IsAsciiLetterLower).Select(letter => letter - 'a')];

    /// <summary>
    /// The shares of the letters and of <see cref="None"/> in each slot. The most typical spelling is laid down first.
    /// </summary>
    public static float[][] Merge(IReadOnlyList<string> spellings)
    {
        var all = spellings.Select(Letters).ToList();
        var slots = new List<float[]>();
        foreach (var (merged, letters) in all.OrderBy(one => all.Sum(other => EditDistance.Between(one, other))).Index())
            slots = Align(slots, merged, letters);
        return [.. slots.Select(votes => Array.ConvertAll(votes, count => count / all.Count))];
    }

    /// <summary>Adds one spelling's votes, along the alignment that disagrees least with the earlier ones.</summary>
    private static List<float[]> Align(List<float[]> slots, int merged, int[] letters)
    {
        var costs = new float[slots.Count + 1, letters.Length + 1];
        for (var i = 0; i <= slots.Count; i++)
        {
            for (var j = i == 0 ? 1 : 0; j <= letters.Length; j++)
                costs[i, j] = Math.Min(Matched(i, j), Math.Min(Skipped(i, j), Inserted(i, j)));
        }

        var aligned = new Stack<float[]>();
        for (var (i, j) = (slots.Count, letters.Length); i + j > 0;)
        {
            var (isMatch, isSkip) = (costs[i, j] == Matched(i, j), costs[i, j] == Skipped(i, j));
            var slot = isMatch || isSkip ? slots[--i] : [.. new float[None], merged];
            slot[isMatch || !isSkip ? letters[--j] : None]++;
            aligned.Push(slot);
        }

        return [.. aligned];

        float Matched(int i, int j) =>
            i > 0 && j > 0 ? costs[i - 1, j - 1] + merged - Agreement(slots[i - 1], letters[j - 1]) : float.MaxValue;
        float Skipped(int i, int j) => i > 0 ? costs[i - 1, j] + merged - slots[i - 1][None] : float.MaxValue;
        float Inserted(int i, int j) => j > 0 ? costs[i, j - 1] + merged : float.MaxValue;
    }

    private static float Agreement(float[] votes, int letter)
    {
        var agreement = votes[letter];
        for (var other = 0; other < None; other++)
            agreement += other != letter && IsVowel(letter) && IsVowel(other) ? VowelForVowel * votes[other] : 0;
        return agreement;

        static bool IsVowel(int letter) => Spelling.HasVowel([(char)('a' + letter)]);
    }
}
