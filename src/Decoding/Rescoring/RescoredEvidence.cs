using static Readback.Decoding.Scaling;

namespace Readback.Decoding;

/// <summary>
/// The inputs of the classifiers that weigh a rescorer's opinion. They begin with the log-odds that were reached without it, so
/// one fit serves every scorer and acoustic model, and the rescorer is only one more witness.
/// </summary>
internal static class RescoredEvidence
{
    private const float MaxLogOdds = 14;

    /// <summary>Each rival costs a pass of the rescorer, so only a doubt of over these log-odds is put to it.</summary>
    private const float MinDoubt = -5;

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
        RescoredHypothesis rescored, FaultPosteriors faults, HypothesisRescorer rescorer, OpenVocabulary vocabulary)
    {
        var evidence = faults.Evidence;
        var opposite = AskAbout(Fault.Opposite, rivals => rivals.Opposite);
        var neighbour = AskAbout(Fault.UnknownWord, rivals => rivals.Neighbour);
        return evidence with { Features = [.. evidence.Words.Select(Describe)] };

        // Has it score the rival of the word that the two listeners together most suspect of a fault.
        (int Judged, float? Gain) AskAbout(Fault fault, Func<WrittenRivals, string?> rivalOf)
        {
            var doubts =
                from word in evidence.Words.Index()
                let rival = rivalOf(evidence.Rivals[word.Index])
                where rival is not null && rescored.ScoreOf(word.Item) is not null
                let doubt = LogOdds(faults.At(word.Index, fault), faults.None) - rescored.ScoreOf(word.Item) / 2
                where doubt > MinDoubt
                orderby doubt descending
                select (word.Index, rescorer.GainOf(rival, rescored.Hypothesis, word.Item));
            return doubts.FirstOrDefault();
        }

        float[] Describe(WordHypothesis word, int judged)
        {
            var (place, scores) = (Array.IndexOf(rescored.Hypothesis.Words, word), rescored.Words);
            var isLast = place == scores.Length - 1;
            float?[] others = [.. scores.Where((_, i) => i != place)];
            return
            [
                .. FaultPosteriors.Kinds.Select(fault => LogOdds(faults.At(judged, fault), faults.None)),
                LogOdds(faults.None, 1 - faults.None),
                .. OfScore(scores[place]),
                .. OfScore(place > 0 ? scores[place - 1] : 0),
                .. OfScore(isLast ? rescored.Ending : scores[place + 1]),
                .. OfGain(judged == opposite.Judged ? opposite.Gain : null),
                .. OfGain(judged == neighbour.Judged ? neighbour.Gain : null),
                float.Asinh(others.Min() ?? 0),
                MathF.Exp(MeanOf(others)),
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
            ];
        }
    }

    private static float[] OfGain(float? gain) => [Flag(gain is null), float.Asinh(gain ?? 0), Math.Clamp(gain ?? 0, 0, 16) / 4];

    private static float[] OfScore(float? score) => [Flag(score is null), float.Asinh(score ?? 0), Math.Max(score ?? 0, -16) / 4];

    /// <summary>The rescorer is the better witness in quiet, and much the worse in loud noise.</summary>
    private static float[] OfSpeech(UtteranceEvidence evidence) => [Math.Clamp(evidence.Snr, 0, 40), evidence.SpeechEvidence];

    private static float MeanOf(float?[] scores) => scores.Average() ?? 0;

    private static float LogOdds(float probability, float other) =>
        Math.Clamp(MathF.Log((probability + float.Epsilon) / (other + float.Epsilon)), -MaxLogOdds, MaxLogOdds);
}
