using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Pronunciations that the American dictionary lacks, and that much of the world uses.</summary>
internal static class PronunciationVariants
{
    /// <summary>All the ways in which a word is listened for. A user's own entries stand alone.</summary>
    public static IReadOnlyList<Phoneme[]> Of(string word, Lexicon lexicon) =>
        lexicon.Overrides(word) ? lexicon.Pronounce(word) : Widen(lexicon.Pronounce(word));

    /// <summary>A word's own pronunciations, and each with no r that closes a syllable, or with "thr" said as "tr".</summary>
    private static IReadOnlyList<Phoneme[]> Widen(IReadOnlyList<Phoneme[]> pronunciations) =>
    [
        .. pronunciations.Concat(pronunciations.Select(WithoutClosingR)).Concat(pronunciations.Select(WithPlainT))
            .DistinctBy(phonemes => string.Join(' ', phonemes)),
    ];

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
