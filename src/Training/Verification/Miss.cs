namespace Readback.Training;

/// <summary>How a grammar fails to hold what is said.</summary>
internal enum Miss
{
    /// <summary>A slot lacks the word.</summary>
    UnlistedValue,

    /// <summary>The grammar has one of the word's nearest neighbours in the dictionary.</summary>
    SoundAlike,

    Opposite,

    /// <summary>The grammar's word has a syllable more or less, at one end.</summary>
    OtherSyllables,

    ExtraSpokenWord,
    UnspokenWord,
    UnspokenEnding,
    OpeningCut,
    EndingCut,
    Unrelated,
    UnlistedCourtesy,

    /// <summary>A "not" or a "did" is said where only a courtesy may be.</summary>
    NegatorAsCourtesy,

    /// <summary>"And lock" is said, and the grammar has "unlock".</summary>
    CourtesyAsPrefix,
}
