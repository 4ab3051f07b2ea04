using static Readback.Decoding.WordEvidence;

namespace Readback.Decoding;

/// <summary>What speaks for and against a whole hypothesis.</summary>
/// <param name="Words">All but garbage, which anything fits.</param>
/// <param name="Margin">Over the filler model.</param>
/// <param name="Level">The mean of the peaks of its commands' words, in decibels.</param>
/// <param name="DecidedAt">The first frame that had not been heard.</param>
internal sealed record UtteranceEvidence(
    Hypothesis Hypothesis, WordEvidence[] Words, float Margin, float Level, float NoiseLevel, long DecidedAt)
{
    private const float QuieterTalkerDecibels = 10;

    public AdjacentSpeech Before { get; init; } = AdjacentSpeech.None;

    /// <summary>In the pause between two of its words that holds the most.</summary>
    public AdjacentSpeech Within { get; init; } = AdjacentSpeech.None;

    public AdjacentSpeech After { get; init; } = AdjacentSpeech.None;

    /// <summary>The mean of the gate's log-odds over its commands.</summary>
    public float SpeechLogOdds { get; init; }

    /// <summary>Those that are loud enough to be this talker's.</summary>
    public WordEvidence[] Courtesies =>
        Array.FindAll(Words, word => word.IsCourtesy && !(word.Level < Level - QuieterTalkerDecibels));

    public float[] WordLogOdds(Classifier classifier) => Array.ConvertAll(Words, word => classifier.LogOdds(word.Features(this)));

    /// <summary>The input of the utterance classifier.</summary>
    public float[] Features(float[] wordLogOdds)
    {
        const float Sure = 7;
        var words = Words.Zip(wordLogOdds, (word, odds) => (Evidence: word, Odds: Math.Clamp(odds, -Sure, Sure))).ToList();
        var own = words.FindAll(word => !word.Evidence.IsCourtesy);
        var courtesies = Courtesies;
        var phones = own.Sum(word => word.Evidence.Word.Phones.Length);
        return
        [
            // The words: the odds that all are right, the weakest two, the mean, and the weakest slot and courtesy.
            -MathF.Log(words.Sum(word => MathF.Exp(-word.Odds))),
            own.Min(word => word.Odds),
            own.Select(word => word.Odds).Order().Skip(1).FirstOrDefault(Sure),
            own.Average(word => word.Odds),
            own.Where(word => word.Evidence.FillsSlot).Select(word => word.Odds).DefaultIfEmpty(Sure).Min(),
            words.Except(own).Select(word => word.Odds).DefaultIfEmpty(Sure).Min(),

            // The worst that any word of a command, and any courtesy of this talker, has against it.
            Squash(own.Min(word => word.Evidence.Word.Margin)),
            Squash(own.Max(word => word.Evidence.RivalGain)),
            Squash(courtesies.Select(word => word.IsUnrivalled ? 0 : word.RivalGain).DefaultIfEmpty().Max()),
            Math.Min(courtesies.Count(word => !word.IsUnrivalled), 3),

            // The path as a whole.
            Squash(Margin),
            Math.Clamp(Margin / phones, -3, 3),
            Math.Min(Hypothesis.Shortfall, 10),
            MathF.Log(Math.Min(phones, 40)),
            Math.Min(Words.Length - own.Count, 3),
            Math.Min(Hypothesis.Commands.Count(), 3),
            Levels.Difference(Level, NoiseLevel, 0, 35),
            Math.Clamp(SpeechLogOdds, -3, 6),

            .. Before.Features,
            .. Within.Features[..^1],
            .. After.Features,
        ];
    }
}
