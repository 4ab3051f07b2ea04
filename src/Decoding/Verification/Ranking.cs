using static Readback.Decoding.Scaling;

namespace Readback.Decoding;

/// <summary>An n-best list, with the ranker's input for each hypothesis after the first.</summary>
internal sealed record Ranking(Hypothesis[] Hypotheses, float[][] Features)
{
    /// <summary>Words that begin or end this close together in two hypotheses are the same event.</summary>
    private const int SlackFrames = 6;

    /// <summary>
    /// Scores each against the first, on the passage where they differ. One that differs in garbage is dropped.
    /// </summary>
    /// <param name="asksGaussians">Whether the Gaussians are to score close competitors too.</param>
    public static Ranking Of(Hypothesis[] nBest, ForwardScorer scorer, FrameSpan limits, bool asksGaussians)
    {
        var compared = nBest.Skip(1).Select(other => (Hypothesis: other, Features: Compare(nBest[0], other)))
            .Where(other => other.Features is not null).ToList();
        return new Ranking(
            [nBest[0], .. compared.Select(other => other.Hypothesis)], [.. compared.Select(other => other.Features!)]);

        float[]? Compare(Hypothesis best, Hypothesis other)
        {
            var (first, fromEnd) = SharedEnds(best.Words, other.Words);
            var (own, others) = (best.Words[first..^fromEnd], other.Words[first..^fromEnd]);
            WordHypothesis[] both = [.. own, .. others];
            if (both is [] || both.Any(word => word.IsGarbage))
                return null;

            var covered = new FrameSpan(both.Min(word => word.Start), both.Max(word => word.End));
            var passage = Passage.Around(best.Words, first..(first + own.Length), covered, limits);
            var (said, saidScore) = WithBestPauses(own, passage, scorer);
            var (instead, insteadScore) = WithBestPauses(others, passage, scorer);
            var gain = insteadScore - saidScore;
            var gaussianGain = asksGaussians && gain > 2 * WordMeasurer.CloseGain
                ? scorer.ScoreByGaussians(passage, instead) - scorer.ScoreByGaussians(passage, said)
                : 0;
            return
            [
                Math.Clamp(gain + Difference(word => word.LogProbability), MinGain, -MinGain),
                Gain(gain),
                Gain(other.Margin - best.Margin),
                Squash(Difference(word => word.IsCourtesy ? 0 : word.LogProbability)),
                Squash(Difference(word => word.IsCourtesy ? 0 : 1)),
                Squash(Difference(word => word.IsCourtesy ? 1 : 0)),
                Squash(Difference(word => word.Phones.Length)),
                Briefest(others) - Briefest(own),
                Math.Clamp(best.Words.Sum(word => word.Margin) / best.Words.Sum(word => word.Frames), -1, 1),
                Squash(own.Sum(word => word.Margin)),
                Log(covered.Frames, 200),
                Squash(gaussianGain),
            ];

            float Difference(Func<WordHypothesis, float> measure) => others.Sum(measure) - own.Sum(measure);
        }
    }

    /// <summary>The lattice does not tell where the pauses are, so each end is tried with one and without.</summary>
    private static (TimedWord[] Words, float Score) WithBestPauses(WordHypothesis[] words, Passage passage, ForwardScorer scorer)
    {
        var timed = words is [] ? [new TimedWord([], passage.Between.Start, 0)] : Array.ConvertAll(words, TimedWord.Of);
        return Enumerable.Range(0, 4).Select(pauses =>
        {
            TimedWord[] option = [.. timed];
            option[0] = option[0] with { Start = passage.Between.Start + pauses / 2 };
            option[^1] = option[^1] with { End = passage.Between.End - pauses % 2 };
            return (option, Score: scorer.Score(passage, option));
        }).MaxBy(scored => scored.Score);
    }

    /// <summary>A word that was not said is squeezed into the fewest frames.</summary>
    private static float Briefest(WordHypothesis[] words) =>
        Log(words.Select(word => (float)word.Frames / word.Phones.Length).Append(float.MaxValue).Min(), 10);

    /// <summary>How many words two hypotheses share at their start, and at their end.</summary>
    private static (int First, int Last) SharedEnds(WordHypothesis[] one, WordHypothesis[] other)
    {
        var first = one.Zip(other).TakeWhile(pair => AreSame(pair.First, pair.Second, word => word.End)).Count();
        var last = one.Skip(first).Reverse().Zip(other.Skip(first).Reverse())
            .TakeWhile(pair => AreSame(pair.First, pair.Second, word => word.Start)).Count();
        return (first, last);

        static bool AreSame(WordHypothesis a, WordHypothesis b, Func<WordHypothesis, long> edge) =>
            a.Text == b.Text && Math.Abs(edge(a) - edge(b)) <= SlackFrames;
    }
}
