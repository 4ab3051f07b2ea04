using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Draws the words of a grammar that nobody says. One serves one grammar, whose invented words it remembers.</summary>
internal sealed class WordDraws(Random random, VerificationModel model)
{
    /// <summary>The commonest words are function words, which grammars seldom offer a choice of.</summary>
    private const int FunctionWords = 40;

    /// <summary>These fit into the end of another word, or between two.</summary>
    private static readonly string[] BriefWords =
        ["oh", "eight", "e", "i", "are", "two", "in", "on", "up", "off", "it", "and", "one"];

    private readonly string[] words = model.Vocabulary.Words;
    private readonly List<string> entries = [];

    public Lexicon Lexicon => entries is [] ? Lexicon.English : Lexicon.Parse(string.Join('\n', entries));

    public static Phone[] PhonesOf(string word) => Phoneme.PhonesOf(Lexicon.English.Pronounce(word)[0]);

    public bool IsFunctionWord(string word) => words.AsSpan(0, Math.Min(FunctionWords, words.Length)).Contains(word);

    public string Common() => words[random.Next(Math.Min(3 * FunctionWords, words.Length))];

    /// <summary>By Zipf's law, past the function words.</summary>
    public string Any() =>
        words[Math.Min(words.Length - 1, (int)random.LogBetween(Math.Min(FunctionWords, words.Length / 8 + 1), words.Length))];

    public string Short() => Enumerable.Range(0, 3).Select(_ => Any()).MinBy(word => PhonesOf(word).Length)!;

    public string Brief() => random.Pick(BriefWords);

    /// <summary>Often one that begins as another word ends, as "oh" does after "zero".</summary>
    public string BriefAfter(string word) =>
        BriefWords.Where(brief => PhonesOf(brief)[0] == PhonesOf(word)[^1] && random.Chance(0.7))
            .FirstOrDefault(Brief());

    public string SoundAlike(string word) =>
        model.Competitors.NeighboursOf(word, PhonesOf(word)).Take(12).ToList() is [_, ..] near ? random.Pick(near).Word : Any();

    /// <summary>
    /// A known opposite, or the word without its negating prefix, as "til" for "until", or else the word with one.
    /// </summary>
    public string Opposite(string word) =>
        Opposites.Of(word).ToList() is [_, ..] listed ? random.Pick(listed)
        : Competitors.Stems(PhonesOf(word)).FirstOrDefault() is { } stem
            ? Invent(stem, word[Math.Min(PhonesOf(word).Length - stem.Length, word.Length - 1)..].TrimStart('\''))
        : Negated(word);

    public string Negated(string word) => Invent([random.Pick([Phone.AH, Phone.AX]), Phone.N, .. PhonesOf(word)], $"un{word}");

    public string WithOtherSyllables(string word) => Invent(
        Competitors.WithoutSyllable(PhonesOf(word)) is [_, ..] rests ? random.Pick(rests)
        : random.Chance(0.5) ? [.. PhonesOf(Common()).Take(2), .. PhonesOf(word)]
        : [.. PhonesOf(word), .. PhonesOf(Any()).TakeLast(2)]);

    private string Invent(Phone[] phones, string name = "invented")
    {
        entries.Add($"{name} {string.Join(' ', phones.Select(phone => new Phoneme(phone, phone.IsVowel() ? 1 : 0)))}");
        return name;
    }
}
