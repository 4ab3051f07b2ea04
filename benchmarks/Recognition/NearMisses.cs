using System.Numerics.Tensors;
using System.Text.RegularExpressions;

namespace Readback.Benchmarks;

/// <summary>Development speech with grammars that hold it, and with grammars that just miss it.</summary>
internal static class NearMisses
{
    private const int SlotSize = 20;

    /// <summary>These are in many values, so that taking one out would take out far more than one.</summary>
    private static readonly string[] SharedWords = ["a", "of", "ounce", "roast", "shot", "little"];

    private static readonly string[] LastWords =
        ["door", "on", "off", "up", "down", "two", "light", "now", "one", "in", "eight", "left"];

    /// <summary>Each order once for each of its slots, with a word of that value taken out of the grammar.</summary>
    public static GrammarTest[] OrdersWithUnlistedValue(IReadOnlyList<TestCase> orders)
    {
        var (jsgf, random) = (DevData.Jsgf("coffee"), new Random(1));
        return
        [
            .. from order in orders
               from value in order.Truth.Slots.Values
               let word = random.Pick([.. value.Split(' ').Except(SharedWords)])
               select new GrammarTest(order, Regex.Replace(jsgf, $@"(?<![<{{])\b{word}\b", "hippopotamus")),
        ];
    }

    /// <summary>Each sentence as a grammar in which one word of four letters or more is a slot of 20 such words.</summary>
    /// <param name="holdsIt">Whether the word that is said is among them.</param>
    public static GrammarTest[] SentencesWithSlot(IReadOnlyList<TestCase> sentences, bool holdsIt)
    {
        var random = new Random(2);
        string[] pool = [.. sentences.SelectMany(test => Spelling.WordsOf(test.Truth.Text)).Where(IsLong).Distinct()];
        return [.. sentences.Where(test => Spelling.WordsOf(test.Truth.Text).Any(IsLong)).Select(WithSlot)];

        static bool IsLong(string word) => word.Length >= 4;

        GrammarTest WithSlot(TestCase test)
        {
            var words = Spelling.WordsOf(test.Truth.Text);
            var place = random.Pick([.. Enumerable.Range(0, words.Length).Where(i => IsLong(words[i]))]);
            string[] values = [.. pool.Where(word => word != words[place]).OrderBy(_ => random.Next()).Take(SlotSize)];
            values[0] = holdsIt ? words[place] : values[0];
            words[place] = $"({string.Join(" | ", values)}) {{word}}";
            return new GrammarTest(test, $"public <sentence> = {string.Join(' ', words)};");
        }
    }

    /// <summary>Each sentence of five words or more, with a grammar that lacks its first one to three, articles apart.</summary>
    public static GrammarTest[] SentenceEnds(IReadOnlyList<TestCase> sentences) =>
    [
        .. from item in sentences.Index()
           let words = Spelling.WordsOf(item.Item.Truth.Text)
           where words.Length >= 5
           let cut = 1 + item.Index % 3 + (words[0] is "a" or "an" or "the" ? 1 : 0)
           select new GrammarTest(item.Item, $"public <end> = {string.Join(' ', words[Math.Min(cut, words.Length - 2)..])};"),
    ];

    /// <summary>Each sentence with a grammar that lacks its last one to three words.</summary>
    public static GrammarTest[] SentenceBeginnings(IReadOnlyList<TestCase> sentences) =>
    [
        .. from item in sentences.Index()
           let words = Spelling.WordsOf(item.Item.Truth.Text)
           where words.Length >= 5
           select new GrammarTest(item.Item, $"public <beginning> = {string.Join(' ', words[..^(1 + item.Index % 3)])};"),
    ];

    /// <summary>Each sentence with a grammar that goes on for one more short word.</summary>
    public static GrammarTest[] SentencesCutShort(IReadOnlyList<TestCase> sentences) =>
    [
        .. sentences.Select(
            (test, i) => new GrammarTest(test, $"public <whole> = {test.Truth.Text} {LastWords[i % LastWords.Length]};")),
    ];

    /// <summary>Each sentence that has a word such as "impossible", with a grammar that has "possible" in its place.</summary>
    public static GrammarTest[] SentencesWithOpposite(IReadOnlyList<TestCase> sentences) =>
    [
        .. from test in sentences
           let words = Spelling.WordsOf(test.Truth.Text)
           from word in words.Index()
           let stem = Regex.Replace(word.Item, "^(un|dis|in|im|de|non)(?=.{4})", "")
           where stem != word.Item && Lexicon.English.Find(stem).Count > 0
           select new GrammarTest(
               test, $"public <opposite> = {string.Join(' ', [.. words[..word.Index], stem, .. words[(word.Index + 1)..]])};"),
    ];

    /// <summary>
    /// Two recordings at one level, with a quarter of a second from the last sound of one to the first of the other.
    /// </summary>
    public static float[] InOneBreath(float[] first, float[] second)
    {
        var (before, after) = (SpeedTrials.Audible(first), SpeedTrials.Audible(second));
        var (head, tail) = (first[..before.End], second[after.Start..]);
        var gain = Decibels.Level(first.AsSpan(before)) - Decibels.Level(second.AsSpan(after));
        TensorPrimitives.Multiply<float>(tail, Decibels.ToAmplitude(gain), tail);
        return [.. head, .. new float[Timing.Samples(0.25)], .. tail];
    }
}
