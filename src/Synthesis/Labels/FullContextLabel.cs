using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>A phone with its quinphone and prosodic context, as in HTS: a value for each <see cref="Feature"/>.</summary>
internal sealed record FullContextLabel(byte[] Features, Prosody Prosody)
{
    private const int MaxCount = 40;
    private static readonly int FeatureCount = Enum.GetValues<Feature>().Length;
    private static readonly int[] CountThresholds = [0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 22];

    /// <summary>
    /// The question set: phones by natural class, other categories by any one or two values, and counts by size.
    /// </summary>
    public static IEnumerable<Question> Questions => Enum.GetValues<Feature>().SelectMany(feature => (feature switch
    {
        <= Feature.SyllableVowel => Phones.Classes,
        <= Feature.PositionInWord => from a in Enumerable.Range(0, 10)
                                     from b in Enumerable.Range(0, a + 1)
                                     select 1UL << a | 1UL << b,
        _ => CountThresholds.Select(max => (2UL << max) - 1).Append(1UL << 1),
    }).Select(values => new Question((int)feature, values)));

    public Phone Phone => (Phone)this[Feature.Phone];

    public int this[Feature feature]
    {
        get => Features[(int)feature];
        private init => Features[(int)feature] = (byte)Math.Min(value, MaxCount);
    }

    /// <summary>The phones of a phrase of one or more words, with a silence at each end.</summary>
    public static FullContextLabel[] Of(Phrase phrase)
    {
        Syllable[] syllables =
        [
            .. phrase.Words.SelectMany((word, w) =>
            {
                var parts = Syllabifier.Of(word.Phonemes).ToList();
                return parts.Select((phonemes, s) => new Syllable(phonemes, w, word.PartOfSpeech, s, parts.Count));
            }),
        ];
        FullContextLabel[] contexts =
        [
            Silence(phrase, phrase.Words[0], syllables.Length, 0),
            .. syllables.SelectMany((syllable, s) => syllable.Phonemes.Select((_, p) => Describe(phrase, syllables, s, p))),
            Silence(phrase, phrase.Words[^1], 0, syllables.Length),
        ];

        foreach (var (i, context) in contexts.Index())
        {
            foreach (var offset in (int[])[-2, -1, 1, 2])
                context.Features[(int)Feature.Phone + offset] =
                    (byte)(contexts.ElementAtOrDefault(i + offset)?.Phone ?? Phone.Silence);
        }

        return contexts;
    }

    private static FullContextLabel Silence(Phrase phrase, SpokenWord adjacent, int syllablesAfter, int syllablesBefore) => new(
        new byte[FeatureCount], adjacent.Prosody)
    {
        [Feature.Ending] = (int)phrase.Ending,
        [Feature.SyllablesBeforeInPhrase] = syllablesBefore,
        [Feature.SyllablesAfterInPhrase] = syllablesAfter,
    };

    private static FullContextLabel Describe(Phrase phrase, Syllable[] syllables, int s, int p)
    {
        var (before, syllable, after) = (syllables.ElementAtOrDefault(s - 1), syllables[s], syllables.ElementAtOrDefault(s + 1));
        var (phonemes, word, _, place, wordLength) = syllable;
        return new FullContextLabel(new byte[FeatureCount], phrase.Words[word].Prosody)
        {
            [Feature.Phone] = (int)phonemes[p].Phone,
            [Feature.SyllableVowel] = (int)syllable.Nucleus.Phone,
            [Feature.PreviousPartOfSpeech] = (int)PartOfSpeechOf(word - 1),
            [Feature.PartOfSpeech] = (int)syllable.PartOfSpeech,
            [Feature.NextPartOfSpeech] = (int)PartOfSpeechOf(word + 1),
            [Feature.Ending] = (int)phrase.Ending,
            [Feature.OnsetNucleusOrCoda] = 2 + Math.Sign(p - Array.IndexOf(phonemes, syllable.Nucleus)),
            [Feature.PositionInWord] = (place == 0 && p == 0 ? 1 : 0)
                + (place == wordLength - 1 && p == phonemes.Length - 1 ? 2 : 0),
            [Feature.PreviousStress] = before?.Stress ?? 0,
            [Feature.Stress] = syllable.Stress,
            [Feature.NextStress] = after?.Stress ?? 0,
            [Feature.PreviousAccent] = before?.Accents ?? 0,
            [Feature.Accent] = syllable.Accents,
            [Feature.NextAccent] = after?.Accents ?? 0,
            [Feature.OpensSentence] = phrase.OpensSentence ? 1 : 0,
            [Feature.PhonesBeforeInSyllable] = p,
            [Feature.PhonesAfterInSyllable] = phonemes.Length - 1 - p,
            [Feature.PhonesInSyllable] = phonemes.Length,
            [Feature.SyllablesBeforeInWord] = place,
            [Feature.SyllablesAfterInWord] = wordLength - 1 - place,
            [Feature.SyllablesInWord] = wordLength,
            [Feature.SyllablesBeforeInPhrase] = s,
            [Feature.SyllablesAfterInPhrase] = syllables.Length - 1 - s,
            [Feature.SyllablesInPhrase] = syllables.Length,
            [Feature.AccentsBeforeInPhrase] = syllables.Take(s).Sum(other => other.Accents),
            [Feature.AccentsAfterInPhrase] = syllables.Skip(s + 1).Sum(other => other.Accents),
            [Feature.WordsBeforeInPhrase] = word,
            [Feature.WordsAfterInPhrase] = phrase.Words.Length - 1 - word,
        };

        PartOfSpeech PartOfSpeechOf(int index) =>
            phrase.Words.ElementAtOrDefault(index)?.PartOfSpeech ?? PartOfSpeech.None;
    }

    private sealed record Syllable(Phoneme[] Phonemes, int Word, PartOfSpeech PartOfSpeech, int PositionInWord, int WordLength)
    {
        public Phoneme Nucleus { get; } = Phonemes.FirstOrDefault(phoneme => phoneme.Phone.IsVowel());

        /// <summary>0 for none, 1 for secondary and 2 for primary.</summary>
        public int Stress => (3 - Nucleus.Stress) % 3;

        public int Accents => Nucleus.Stress == 1 && PartOfSpeech is PartOfSpeech.Content or PartOfSpeech.Interrogative ? 1 : 0;
    }
}
