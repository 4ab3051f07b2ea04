using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Pronunciations that the American dictionary lacks, and that much of the world uses.</summary>
internal static class PronunciationVariants
{
    private static readonly Func<Phoneme[], Phoneme[]>[] Changes = [WithoutClosingR, WithPlainT, WithPlainN, WithFullLastVowel];

    /// <summary>All the ways in which a word is listened for. A user's own entries stand alone.</summary>
    /// <param name="guessesWidely">Whether a word that no dictionary lists has the next best guesses too.</param>
    public static IReadOnlyList<Phoneme[]> Of(string word, Lexicon lexicon, bool guessesWidely = false)
    {
        var listed = lexicon.Pronounce(word);
        if (lexicon.Overrides(word))
            return listed;
        var all = Widen([.. listed.SelectMany(own => AsSpelled(word, own).Concat(WithSilentL(word, own)))]);
        foreach (var guess in guessesWidely ? lexicon.Guesses(word) : [])
        {
            if (!all.Exists(known => known.Select(one => one.Phone).SequenceEqual(guess.Select(one => one.Phone))))
                all.Add(guess);
        }

        return all;
    }

    /// <summary>Whether one of the ways of <see cref="Of"/> is not the lexicon's own.</summary>
    public static bool IsVariant(string word, Phoneme[] way, Lexicon lexicon) =>
        !lexicon.Pronounce(word).Any(own => own.SequenceEqual(way));

    /// <summary>In a long list of rare names, more guesses would cost too much time and memory.</summary>
    public static bool HasRoomForGuesses(WordGraph words, Lexicon lexicon)
    {
        const int MaxArcs = 20_000, MaxUnlistedArcs = 500;
        return words.States.Sum(state => state.Arcs.Length) <= MaxArcs
            && words.States.Sum(state => state.Arcs.Count(arc => lexicon.Find(arc.Word).Count == 0)) <= MaxUnlistedArcs;
    }

    /// <summary>
    /// A word's own pronunciations, and each with no r that closes a syllable, with "thr" said as "tr", with "nk" as it is
    /// spelled, or with a last "a" in full.
    /// </summary>
    private static List<Phoneme[]> Widen(IReadOnlyList<Phoneme[]> pronunciations)
    {
        List<Phoneme[]> all = [];
        var variants = Changes.SelectMany(pronunciations.Select);
        foreach (var variant in pronunciations.Concat(variants))
        {
            if (!all.Exists(known => known.AsSpan().SequenceEqual(variant)))
                all.Add(variant);
        }

        return all;
    }

    /// <summary>Those who have only read a word such as "echo" or "mechanic" say its "ch" as in "much".</summary>
    private static Phoneme[][] AsSpelled(string word, Phoneme[] own)
    {
        const string Vowels = "aeiou";
        var (letter, sound) = (word.IndexOf("ch", StringComparison.Ordinal), Array.FindIndex(own, one => one.Phone == Phone.K));
        var isHard = letter > 0 && Vowels.Contains(word[letter - 1]) && Vowels.Contains(word.ElementAtOrDefault(letter + 2))
            && own.Count(one => one.Phone is Phone.K or Phone.CH or Phone.SH) == 1 && sound > 0;
        return isHard ? [own, [.. own[..sound], new Phoneme(Phone.CH), .. own[(sound + 1)..]]] : [own];
    }

    /// <summary>Many say the "l" of "almond", "calm" and "palm".</summary>
    private static Phoneme[][] WithSilentL(string word, Phoneme[] own)
    {
        var m = Array.FindIndex(own, one => one.Phone == Phone.M);
        var isSilent = word.Contains("alm", StringComparison.Ordinal) && m > 0 && own[m - 1].Phone == Phone.AA;
        return isSilent ? [[.. own[..m], new Phoneme(Phone.L), .. own[m..]]] : [];
    }

    private static Phoneme[] WithoutClosingR(Phoneme[] word) =>
    [
        .. word.Where((phoneme, i) =>
            phoneme.Phone != Phone.R || !word.ElementAtOrDefault(i - 1).Phone.IsVowel()
            || word.ElementAtOrDefault(i + 1).Phone.IsVowel()),
    ];

    private static Phoneme[] WithFullLastVowel(Phoneme[] word) =>
        word is [_, _, _, .., { Phone: Phone.AX }] ? [.. word[..^1], new Phoneme(Phone.AA)] : word;

    private static Phoneme[] WithPlainT(Phoneme[] word) => Replace(word, Phone.TH, with: Phone.T, before: Phone.R);

    private static Phoneme[] WithPlainN(Phoneme[] word) => Replace(word, Phone.NG, with: Phone.N, before: Phone.K);

    private static Phoneme[] Replace(Phoneme[] word, Phone phone, Phone with, Phone before) =>
    [
        .. word.Select((phoneme, i) =>
            phoneme.Phone == phone && word.ElementAtOrDefault(i + 1).Phone == before ? new Phoneme(with) : phoneme),
    ];
}
