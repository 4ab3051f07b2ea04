namespace Readback.Synthesis;

/// <summary>What a voice's trees may know of a phone's place in its phrase. Voices store these numbers.</summary>
internal enum Feature
{
    SecondPhoneBefore,
    PhoneBefore,
    Phone,
    PhoneAfter,
    SecondPhoneAfter,
    SyllableVowel,

    ClassBefore,
    Class,
    ClassAfter,
    Ending,
    PartOfSyllable,
    PlaceInWord,

    StressBefore,
    Stress,
    StressAfter,
    AccentBefore,
    Accent,
    AccentAfter,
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
