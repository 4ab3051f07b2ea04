namespace Readback.Synthesis;

/// <summary>The fields of a full-context label, which the decision trees ask about. Voices store these numbers.</summary>
internal enum Feature
{
    PreviousPreviousPhone,
    PreviousPhone,
    Phone,
    NextPhone,
    NextNextPhone,
    SyllableVowel,

    PreviousPartOfSpeech,
    PartOfSpeech,
    NextPartOfSpeech,
    Ending,
    OnsetNucleusOrCoda,
    PositionInWord,

    PreviousStress,
    Stress,
    NextStress,
    PreviousAccent,
    Accent,
    NextAccent,
    OpensSentence,
    PhonesBeforeInSyllable,
    PhonesAfterInSyllable,
    PhonesInSyllable,
    SyllablesBeforeInWord,
    SyllablesAfterInWord,
    SyllablesInWord,
    SyllablesBeforeInPhrase,
    SyllablesAfterInPhrase,
    SyllablesInPhrase,
    AccentsBeforeInPhrase,
    AccentsAfterInPhrase,
    WordsBeforeInPhrase,
    WordsAfterInPhrase,
}
