using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What is measured of one word of a hypothesis, apart from the others.</summary>
/// <param name="Goodness">For each phone, how far below the best senones its own were (Witt and Young 2000).</param>
/// <param name="Gains">For each <see cref="CompetitorKind"/>, how much better the best of them scores, with its prior.</param>
/// <param name="Closest">The competitor that did best, and how much better it sounds.</param>
/// <param name="GaussianGain">The same for the Gaussians, if they were asked.</param>
/// <param name="Level">That of its loudest moment, in decibels.</param>
internal sealed record MeasuredWord(
    WordHypothesis Word,
    float[] Goodness,
    float[] Gains,
    (Competitor Competitor, float Gain) Closest,
    float GaussianGain,
    float Level)
{
    public float OppositeGain => Math.Max(Gains[(int)CompetitorKind.Opposite], Gains[(int)CompetitorKind.OverCourtesy]);
}

/// <summary>Scores a word against each of its <see cref="Competitors"/>.</summary>
/// <param name="asksGaussians">Whether the Gaussians are to score close competitors too.</param>
internal sealed class WordMeasurer(AcousticHistory history, AcousticModel model, ForwardScorer scorer, bool asksGaussians)
{
    /// <summary>The Gaussians are slow, and are asked only about a competitor that gains more than this.</summary>
    public const float CloseGain = -3;

    private static readonly int Kinds = Enum.GetValues<CompetitorKind>().Length;

    /// <param name="limits">The frames that the hypothesis has to account for.</param>
    public MeasuredWord Measure(WordHypothesis[] words, int place, FrameSpan limits)
    {
        var (word, own) = (words[place], TimedWord.Of(words[place]));
        var competitors = model.Verification.Competitors.Of(word, PlaceOf(words, place));
        var passage = Passage.Around(words, place..(place + 1), new FrameSpan(word.Start, word.End), limits);
        var baseline = scorer.Score(passage, own);
        var gains = Array.ConvertAll(competitors, other => scorer.Score(passage, other.In(word.Start, word.End)) - baseline);
        var byKind = new float[Kinds];
        Array.Fill(byKind, Scaling.MinGain);
        Count(competitors.Zip(gains).Append((competitors[0], scorer.Score(passage) - baseline)));
        foreach (var beside in (ReadOnlySpan<int>)[place - 1, place + 1])
        {
            if (!word.IsCourtesy && words.ElementAtOrDefault(beside) is { IsCourtesy: true })
                Count(OverCourtesy(words, Math.Min(place, beside), competitors, limits));
        }

        var closest = competitors.Zip(gains).MaxBy(pair => pair.Second + pair.First.Prior);
        var gaussianGain = asksGaussians && closest.Second > CloseGain
            ? scorer.ScoreByGaussians(passage, closest.First.In(word.Start, word.End)) - scorer.ScoreByGaussians(passage, own)
            : 0;
        var level = Levels.Peak(history, word.Start, word.End);
        return new MeasuredWord(word, Array.ConvertAll(word.Phones, GoodnessOf), byKind, closest, gaussianGain, level);

        void Count(IEnumerable<(Competitor Competitor, float Gain)> scored)
        {
            foreach (var ((kind, _, prior), gain) in scored)
                byKind[(int)kind] = Math.Max(byKind[(int)kind], gain + prior);
        }
    }

    /// <summary>How much better another word sounds in the place of one, or else inserted just before it.</summary>
    public float GainOf(Phone[] other, bool isInserted, WordHypothesis[] words, int place, FrameSpan limits)
    {
        var own = TimedWord.Of(words[place]);
        var passage = Passage.Around(words, place..(place + 1), new FrameSpan(own.Start, own.End), limits);
        TimedWord[] rival = isInserted ? [new(other, own.Start, own.Start), own] : [own with { Phones = other }];
        return scorer.Score(passage, rival) - scorer.Score(passage, own);
    }

    private static WordPlace PlaceOf(WordHypothesis[] words, int place) =>
        words[place].IsCourtesy ? WordPlace.Courtesy
        : words.Take(place).LastOrDefault(word => word.Role == UtteranceRole.Command) is not { } earlier ? WordPlace.Opening
        : earlier.Command < words[place].Command ? WordPlace.OpeningAgain
        : WordPlace.Inside;

    /// <summary>
    /// A courtesy beside a word may have taken part of a longer one, as "and lock" does of "unlock". Between two commands,
    /// though, it is probably a real one.
    /// </summary>
    /// <param name="place">That of the first of the two.</param>
    private IEnumerable<(Competitor, float)> OverCourtesy(
        WordHypothesis[] words, int place, Competitor[] competitors, FrameSpan limits)
    {
        var (first, second) = (words[place], words[place + 1]);
        var joinsCommands = words.Take(place).Any(word => word.Role == UtteranceRole.Command);
        var covered = new FrameSpan(first.Start, second.End);
        var passage = Passage.Around(words, place..(place + 2), covered, limits);
        var baseline = scorer.Score(passage, TimedWord.Of(first), TimedWord.Of(second));
        return
            from other in competitors
            where other.Kind is CompetitorKind.Opposite or CompetitorKind.Negated or CompetitorKind.Longer
            let kind = other.Kind == CompetitorKind.Opposite
                && !joinsCommands ? CompetitorKind.OverCourtesy : CompetitorKind.Longer
            select (other with { Kind = kind }, scorer.Score(passage, other.In(covered.Start, covered.End)) - baseline);
    }

    private float GoodnessOf(PhoneSegment phone)
    {
        var (senones, sum) = (model.Tree.SenonesOf(phone.Phone), 0f);
        for (var frame = phone.Start; frame < phone.End; frame++)
            sum += history.BestScore(frame, senones);
        return sum;
    }
}
