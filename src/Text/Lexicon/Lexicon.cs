using System.Text.RegularExpressions;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// How words are pronounced: by your own entries first, then by the English dictionary, and otherwise as predicted from
/// the spelling. Immutable, and safe to share between threads.
/// </summary>
public sealed partial class Lexicon
{
    /// <summary>A longer word, without a space, is nothing that people say.</summary>
    internal const int MaxWordLength = 100;

    private const int MaxBytes = 16 << 20;

    /// <summary>Joins the words of a phrase that has an entry, which is then one word to the recogniser and the voice.</summary>
    private const char Joiner = '_';

    private readonly ILookup<string, Phoneme[]> ownEntries;

    /// <summary>The entries that are more than a run of letters, as "los gatos" and "f/a-18" are, by their first run.</summary>
    private readonly ILookup<string, string> compounds;

    private Lexicon(IEnumerable<LexiconEntry> entries)
    {
        ownEntries = entries.ToLookup(entry => entry.Word, entry => entry.Phonemes);
        compounds = ownEntries.Select(entry => entry.Key).Where(key => FirstRunOf(key).Length < key.Length)
            .OrderByDescending(key => key.Length).ToLookup(FirstRunOf);
    }

    internal static Lexicon English { get; } = new([]);

    internal bool IsEmpty => ownEntries.Count == 0;

    /// <summary>
    /// Reads entries, one to a line: a respelling such as <c>jdam = jay dam</c>, IPA such as <c>pitot = /ˈpiːtoʊ/</c>, or ARPAbet
    /// such as <c>pitot P IY1 T OW0</c>. A phrase may stand before the equals sign, and a word may have several entries.
    /// </summary>
    /// <exception cref="ReadbackException">A line is not a word followed by its pronunciation.</exception>
    public static Lexicon Parse(string text) => new(LexiconEntry.ParseAll(text, "lexicon"));

    /// <summary>Reads a file in the form that <see cref="Parse"/> takes.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, or has a line that is no entry.</exception>
    public static Lexicon Load(string path) => new(LexiconEntry.ParseAll(InputFile.ReadText(path, MaxBytes), path));

    /// <summary>A word or a phrase as one word, in the form that it is looked up in.</summary>
    internal static string KeyOf(string written) => Spelling.Fold(Joined(written));

    internal static string Joined(string phrase) =>
        string.Join(Joiner, phrase.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The words that <see cref="Joined"/> made one of.</summary>
    /// <summary>For a message.</summary>
    internal static string Shortened(string text) => text.Length > MaxWordLength ? $"{text[..MaxWordLength]}…" : text;

    /// <summary>Why a word that cannot be pronounced cannot.</summary>
    internal static string FaultOf(string word) => word.Length > MaxWordLength
        ? $"'{Shortened(word)}' is over the limit of {MaxWordLength} characters in a word"
        : $"'{word}' cannot be pronounced; spell it in English or add it to a lexicon";

    internal static string Unjoined(string word) => word.Replace(Joiner, ' ');

    /// <summary>A word that several have entries for may be said in any of their ways.</summary>
    internal static Lexicon Union(IEnumerable<Lexicon> lexicons) => new(
        from lexicon in lexicons
        from word in lexicon.ownEntries
        from phonemes in word
        select new LexiconEntry(word.Key, phonemes));

    internal bool Overrides(string word) => ownEntries.Contains(Spelling.Fold(word));

    /// <summary>The length of the longest entry of several parts that a text begins with, or 0.</summary>
    internal int CompoundAt(ReadOnlySpan<char> text)
    {
        foreach (var key in compounds.Count == 0 ? [] : compounds[Spelling.Fold(FirstRunOf(text.ToString()))])
        {
            if (key.Length <= text.Length && Spelling.Fold(text[..key.Length].ToString()).Replace(' ', Joiner) == key
                && !(text[key.Length..] is [var next, ..] && char.IsLetterOrDigit(next)))
                return key.Length;
        }

        return 0;
    }

    /// <summary>The user's own entries that decide how a word is said: its own, or those of its parts.</summary>
    internal IEnumerable<string> OwnEntriesFor(string word) => Parts().Matches(Spelling.Fold(word))
        .SelectMany(part => new[] { part.Value, part.Value.Split('\'')[0] })
        .Prepend(Spelling.Fold(word))
        .Where(ownEntries.Contains);

    /// <summary>The listed pronunciations, the usual one first; none if the word would have to be guessed.</summary>
    internal IReadOnlyList<Phoneme[]> Find(string word)
    {
        var folded = Spelling.Fold(word);
        return ownEntries.Contains(folded) ? [.. ownEntries[folded]] : PronouncingDictionary.English.Find(folded);
    }

    internal bool CanPronounce(string word) =>
        Overrides(word) || (word.Length <= MaxWordLength && Parts().IsMatch(Spelling.Fold(word)));

    /// <summary>At least one pronunciation, unless the word has neither Latin letters nor digits.</summary>
    internal IReadOnlyList<Phoneme[]> Pronounce(string word)
    {
        if (Find(word) is { Count: > 0 } listed)
            return listed;
        Phoneme[] guess = [.. Parts().Matches(Spelling.Fold(word)).SelectMany(part => GuessPart(part.Value))];
        return guess.Length > 0 ? [guess] : [];
    }

    /// <summary>The likeliest ways to say a plain word that has to be guessed; none for any other.</summary>
    internal IEnumerable<Phoneme[]> Guesses(string word)
    {
        const int MaxGuesses = 6;
        const float MaxNats = 4;
        var folded = Spelling.Fold(word);
        if (Find(folded).Count > 0)
            return [];
        if (folded.EndsWith("'s", StringComparison.Ordinal))
            return Guesses(folded[..^2]).Select(WithFinalS);
        return IsSayable(folded) && folded.All(char.IsAsciiLetter)
            ? LetterToSound.English.PredictAll(folded, MaxNats).Where(guess => guess.Length > 0).Take(MaxGuesses)
            : [];
    }

    /// <summary>The name of a letter from a to z.</summary>
    internal static Phoneme[] NameOf(char letter) => PronouncingDictionary.English.Find($"{letter}.")[0];

    /// <summary>The plural, possessive or third person of a word.</summary>
    internal static Phoneme[] WithFinalS(Phoneme[] stem) => stem[^1].Phone switch
    {
        Phone.S or Phone.Z or Phone.SH or Phone.ZH or Phone.CH or Phone.JH => [.. stem, new(Phone.IH), new(Phone.Z)],
        var last => [.. stem, new(last.IsVoiced() ? Phone.Z : Phone.S)],
    };

    [GeneratedRegex("[a-z]+('[a-z]+)*|[0-9]+")]
    private static partial Regex Parts();

    private static string FirstRunOf(string text) => string.Concat(text.TakeWhile(char.IsLetter));

    private static bool IsSayable(string letters) => letters.Length > 1 && Spelling.HasVowel(letters);

    private Phoneme[] GuessPart(string part)
    {
        if (char.IsAsciiDigit(part[0]))
            return [.. NumberWords.Read(part).Split(' ').SelectMany(GuessPart)];
        if (part.Length > 1 && Find(part) is [var listed, ..])
            return listed;
        if (part.EndsWith("'s", StringComparison.Ordinal))
            return WithFinalS(GuessPart(part[..^2]));

        return IsSayable(part) && LetterToSound.English.Predict(part) is { Length: > 0 } predicted
            ? predicted
            : [.. part.Where(char.IsAsciiLetter).SelectMany(NameOf)];
    }
}
