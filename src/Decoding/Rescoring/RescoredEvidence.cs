using Readback.Modeling;
using static Readback.Decoding.Scaling;

namespace Readback.Decoding;

/// <summary>
/// The inputs of the classifiers that weigh a rescorer's opinion. They begin with the log-odds that were reached without it, so
/// one fit serves every scorer and acoustic model, and the rescorer is only one more witness.
/// </summary>
internal static class RescoredEvidence
{
    private const float MaxLogOdds = 14;

    /// <summary>To ask what it heard costs several passes, so that is kept for the words that may decide the matter.</summary>
    private const float MaxExaminedScore = -2, MinExaminedDoubt = -2.5f;
    private const int MaxExamined = 2;

    /// <summary>
    /// In loud noise a rescorer prefers whichever text is the better English. That finds the true sentence in training, but tells
    /// nothing of which command was said. So between these ratios its choice among hypotheses fades out.
    /// </summary>
    private const float DeafSnr = 6, ClearSnr = 20;

    /// <param name="posteriors">Those of the hypotheses without the rescorer.</param>
    public static Ranking Of(RescoredHypothesis[] close, float[] posteriors, UtteranceEvidence evidence)
    {
        return new Ranking(Array.ConvertAll(close, one => one.Hypothesis), [.. close.Zip(posteriors, Compare).Skip(1)]);

        float[] Compare(RescoredHypothesis other, float posterior)
        {
            var gain = other.Total - close[0].Total ?? 0;
            var differing = TextsOf(other).Except(TextsOf(close[0])).Concat(TextsOf(close[0]).Except(TextsOf(other)));
            var trust = MathF.Exp(Math.Max(MeanOf(close[0].Words), MeanOf(other.Words)));
            float[] opinion =
            [
                float.Asinh(gain),
                trust * Math.Clamp(gain, -8, 8),
                trust,
                Flag(differing.All(WrittenForms.IsSymbol)) * float.Asinh(gain),
                Math.Clamp(other.Words.Length - close[0].Words.Length, -2, 2),
            ];
            var audibility = Ramp(evidence.Snr, DeafSnr, ClearSnr);
            return [LogOdds(posterior, posteriors[0]), .. opinion.Select(feature => audibility * feature)];
        }

        static IEnumerable<string> TextsOf(RescoredHypothesis one) => one.Hypothesis.Words.Select(word => word.Text);
    }

    public static UtteranceEvidence Of(
        RescoredHypothesis rescored, FaultPosteriors faults, CrossExaminer examiner, OpenVocabulary vocabulary)
    {
        var evidence = faults.Evidence;
        var objections = MostDoubted(rescored, faults)
            .ToDictionary(word => word, word => examiner.ObjectionTo(word, rescored.Hypothesis));
        return evidence with { Features = [.. evidence.Words.Select(Describe)] };

        float[] Describe(WordHypothesis word, int judged)
        {
            var (place, scores) = (Array.IndexOf(rescored.Hypothesis.Words, word), rescored.Words);
            var isLast = place == scores.Length - 1;
            float?[] others = [.. scores.Where((_, i) => i != place)];
            var trust = MathF.Exp(MeanOf(others));
            return
            [
                .. FaultPosteriors.Kinds.Select(fault => LogOdds(faults.At(judged, fault), faults.None)),
                LogOdds(faults.None, 1 - faults.None),
                .. OfScore(scores[place]),
                .. OfScore(place > 0 ? scores[place - 1] : 0),
                .. OfScore(isLast ? rescored.Ending : scores[place + 1]),
                float.Asinh(others.Min() ?? 0),
                trust,
                Log(others.Length, 20),
                Flag(place == 0),
                Flag(isLast),
                Flag(word.IsCourtesy),
                Flag(evidence.Meaningful.Contains(word)),
                Flag(Articles.Include(word.Text)),
                Flag(WrittenForms.IsSymbol(word.Text)),
                Flag(evidence.HasCloseOpposite[judged]),
                vocabulary.LogProbabilityOf(word.Text),
                Log(word.Phones.Length, 15),
                .. OfSpeech(evidence),
                .. OfObjection(objections.GetValueOrDefault(word, Objection.None), word, trust),
            ];
        }
    }

    private static IEnumerable<WordHypothesis> MostDoubted(RescoredHypothesis rescored, FaultPosteriors faults) => (
        from word in faults.Evidence.Words
        let score = rescored.ScoreOf(word)
        where score < MaxExaminedScore
        let confidence = faults.ConfidenceOf(word)
        let doubt = LogOdds(1 - confidence, confidence) - score / 2
        where doubt > MinExaminedDoubt
        orderby doubt descending
        select word).Take(MaxExamined);

    /// <summary>An objection counts most where both listeners share it, and the rescorer follows the other words.</summary>
    private static float[] OfObjection(Objection objection, WordHypothesis word, float trust)
    {
        var (kind, heard) = (objection.Kind, objection.Heard);
        var (gain, acousticGain) = (Math.Clamp(objection.Gain, 0, 12) / 4, Gain(objection.AcousticGain));
        float[] weights = [gain, trust * gain, acousticGain, Math.Clamp(1 + 2 * acousticGain, 0, gain)];
        var isOpposite = heard != "" && (Opposites.Of(word.Text).Contains(heard) || Opposites.Of(heard).Contains(word.Text));
        return
        [
            .. Enum.GetValues<ObjectionKind>().Skip(1).Select(other => Flag(kind == other)),
            .. weights.Select(weight => Flag(kind == ObjectionKind.ExtraWord) * weight),
            .. weights.Select(weight => Flag(kind == ObjectionKind.OtherWord) * weight),
            Flag(isOpposite) * gain,
            Flag(kind == ObjectionKind.ExtraWord && Opposites.OfCourtesies.Contains(heard)) * gain,
            Flag(heard != "" && Lexicon.English.Find(heard).Count == 0),
        ];
    }

    private static float[] OfScore(float? score) => [Flag(score is null), float.Asinh(score ?? 0), Math.Max(score ?? 0, -16) / 4];

    /// <summary>The rescorer is the better witness in quiet, and much the worse in loud noise.</summary>
    private static float[] OfSpeech(UtteranceEvidence evidence) => [Math.Clamp(evidence.Snr, 0, 40), evidence.SpeechEvidence];

    private static float MeanOf(float?[] scores) => scores.Average() ?? 0;

    private static float LogOdds(float probability, float other) =>
        Math.Clamp(MathF.Log((probability + float.Epsilon) / (other + float.Epsilon)), -MaxLogOdds, MaxLogOdds);
}
