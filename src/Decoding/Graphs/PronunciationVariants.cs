using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Pronunciations that the American dictionary lacks, and that much of the world uses.</summary>
internal static class PronunciationVariants
{
    /// <summary>All the ways in which a word is listened for. A user's own entries stand alone.</summary>
    public static IReadOnlyList<Phoneme[]> Of(string word, Lexicon lexicon) =>
        lexicon.Overrides(word) ? lexicon.Pronounce(word) : Widen(lexicon.Pronounce(word));

    /// <summary>A word's own pronunciations, and each with no r that closes a syllable, or with "thr" said as "tr".</summary>
    private static List<Phoneme[]> Widen(IReadOnlyList<Phoneme[]> pronunciations)
    {
        List<Phoneme[]> all = [];
        var variants = pronunciations.Select(WithoutClosingR).Concat(pronunciations.Select(WithPlainT));
        foreach (var variant in pronunciations.Concat(variants))
        {
            if (!all.Exists(known => known.AsSpan().SequenceEqual(variant)))
                all.Add(variant);
        }

        return all;
    }

    private static Phoneme[] WithoutClosingR(Phoneme[] word) =>
    [
        .. word.Where((phoneme, i) =>
            phoneme.Phone != Phone.R || !word.ElementAtOrDefault(i - 1).Phone.IsVowel()
            || word.ElementAtOrDefault(i + 1).Phone.IsVowel()),
    ];

    private static Phoneme[] WithPlainT(Phoneme[] word) =>
    [
        .. word.Select((phoneme, i) =>
            phoneme.Phone == Phone.TH && word.ElementAtOrDefault(i + 1).Phone == Phone.R ? new Phoneme(Phone.T) : phoneme),
    ];
}
