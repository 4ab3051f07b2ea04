using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What speaks for and against one word of a hypothesis.</summary>
/// <param name="Rival">What the open vocabulary hears in its place.</param>
/// <param name="PhoneScores">For each phone, how far below the best senones its own were: its goodness of pronunciation.</param>
/// <param name="Level">That of its loudest moment, in decibels; NaN if unknown.</param>
/// <param name="Frequency">The word's unigram log-probability in English at large.</param>
internal sealed record WordEvidence(
    WordHypothesis Word, OpenReading Rival, float[] PhoneScores, float Level, float Frequency, bool FillsSlot)
{
    /// <summary>Past this, a competitor in the grammar has usually left the beam, and its distance is not known.</summary>
    private const float MaxLead = 14;

    /// <summary>How much better the rival sounds than the word itself.</summary>
    public float RivalGain { get; init; }

    /// <summary>How many phones would have to change for the word to become its rival.</summary>
    public int RivalDistance { get; init; }

    /// <summary>Negative for a shorter rival, which is often just the word said carelessly.</summary>
    public int RivalExtraPhones { get; init; }

    public bool IsUnrivalled => Rival.Words is [var only] && only.Text == Word.Text;

    public bool IsCourtesy => Word.Role == UtteranceRole.Courtesy;

    /// <summary>
    /// The input of the word classifier. The other words tell how well this speaker fits the model at all, in this noise.
    /// </summary>
    public float[] Features(UtteranceEvidence utterance)
    {
        var others = utterance.Words.Where(other => !ReferenceEquals(other, this) && !other.IsCourtesy).ToList();
        var otherFrames = others.Sum(other => other.Word.Frames) + 20f;
        var vowels = PhoneScores.Where((_, i) => Word.Phones[i].Phone.IsVowel());
        return
        [
            // How well it fits: against the filler model, the grammar's other words, the open vocabulary and any phone.
            Squash(Word.Margin),
            Math.Clamp(Word.Margin / Word.Frames, -2, 2),
            Math.Min(Word.Lead, MaxLead),
            Squash(RivalGain),
            Math.Clamp(RivalGain / Word.Frames, -2, 2),
            Squash(RivalGain + LexicalTree.LanguageModelScale * (Rival.LogProbability - Frequency)),
            Squash(Rival.LogProbability),
            Math.Min(Rival.Words.Count, 3),
            Flag(IsUnrivalled),
            Math.Min(RivalDistance, 6),
            Math.Min(RivalDistance / (float)Word.Phones.Length, 2),
            Math.Clamp(RivalExtraPhones, -4, 4),
            Squash(PhoneScores.Min()),
            Squash(vowels.DefaultIfEmpty().Min()),
            Math.Max(PhoneScores.Sum() / Word.Frames, -3),

            // How long and how loud it is.
            MathF.Log(Word.Phones.Length),
            MathF.Log((float)Word.Frames / Word.Phones.Length),
            Word.Phones.Count(phone => phone.End - phone.Start == SenoneTree.StatesPerPhone) / (float)Word.Phones.Length,
            Levels.Difference(Level, utterance.NoiseLevel, 0, 35),
            Levels.Difference(Level, utterance.Level, -25, 5),

            // What kind of word it is.
            Frequency,
            Math.Max(Word.LogProbability, -5),
            Flag(FillsSlot),
            Flag(IsCourtesy),
            Flag(Articles.Include(Word.Text)),

            // The rest of the utterance.
            MathF.Log(1 + Math.Min(others.Count, 8)),
            Math.Clamp(others.Sum(other => other.Word.Margin) / otherFrames, -1, 1),
            Math.Clamp(others.Sum(other => other.RivalGain) / otherFrames, -1, 1),
            Math.Max(others.Sum(other => other.PhoneScores.Sum()) / otherFrames, -2),
        ];
    }

    /// <summary>Linear for a few nats, and logarithmic beyond.</summary>
    public static float Squash(float nats) => float.Asinh(Math.Clamp(nats, -200, 200) / 4);

    public static float Flag(bool holds) => holds ? 1 : 0;
}
