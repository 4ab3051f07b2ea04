namespace Readback.Decoding;

/// <summary>
/// Utterance verification (Sukkar and Lee 1996). It asks two questions of an n-best list, and learned classifiers answer both:
/// which of its meanings was said, if any was, and whether any was.
/// </summary>
internal sealed class UtteranceVerifier
{
    /// <summary>A rescorer is not asked about a list, or a hypothesis in it, that has less chance than this without it.</summary>
    private const float MinChanceToRescore = 0.004f;
    private const int MaxRescored = 3;

    private readonly AcousticHistory history;
    private readonly RecognizerOptions options;
    private readonly VerificationModel model;
    private readonly ConfidenceModel classifiers;
    private readonly ForwardScorer scorer;
    private readonly WordMeasurer measurer;
    private readonly EvidenceCollector collector;
    private readonly OpenVocabularySearch openVocabulary;
    private readonly HypothesisRescorer? rescorer;

    public UtteranceVerifier(AcousticHistory history, AcousticModel acoustics, RecognizerOptions options)
    {
        (this.history, this.options, model) = (history, options, acoustics.Verification);
        classifiers = model.For(options);
        scorer = new ForwardScorer(history, acoustics);
        measurer = new WordMeasurer(history, acoustics, scorer, AsksGaussians);
        collector = new EvidenceCollector(history, measurer, model.Vocabulary);
        openVocabulary = new OpenVocabularySearch(acoustics.OpenVocabulary, history);
        if (options.Rescorer is { } given)
            (rescorer, Transcriber) = (new HypothesisRescorer(given, history), new Transcriber(given, history));
    }

    /// <summary>Null if there is no rescorer.</summary>
    public Transcriber? Transcriber { get; }

    private bool AsksGaussians => options.Scorer != Scorer.Neural;

    /// <summary>Returns null if the best hypothesis has no command, as when no word is heard in its garbage.</summary>
    /// <param name="contextStart">Speech before this frame is accounted for.</param>
    /// <param name="isSecondGuess">Whether the speech is already rejected, and so not worth a rescorer's time.</param>
    public Verdict? Verify(Hypothesis[] nBest, Grammar grammar, long contextStart, bool isSecondGuess = false)
    {
        while (BeginsWithNoise(nBest[0], contextStart) is { } noiseEnd)
            nBest = [.. nBest.Select(one => one.From(noiseEnd)).Where(one => one.Commands.Any())];

        // No ear can rank homophones, so the first of them stands for all.
        var ranking =
            Ranking.Of([.. nBest.DistinctBy(one => one.Sounds)], scorer, LimitsOf(nBest[0], contextStart), AsksGaussians);
        var posteriors = ranking.Hypotheses.Zip(classifiers.Ranker.Probabilities(ranking.Features)).ToDictionary();
        var dictated = Transcriber is not null && !isSecondGuess && grammar.DictationStates.Count > 0 ? nBest[0].Words : [];
        var guesses = new Dictionary<FrameSpan, List<OpenWord>>();
        var interpretations =
            Array.ConvertAll(nBest, one => Interpretation.Of(one, posteriors.GetValueOrDefault(one), grammar, Guess));
        if (interpretations[0] is null)
            return null;

        var meanings = new MeaningPosteriors([.. interpretations.OfType<Interpretation>()]);
        var faults = FaultsOf(meanings.Winner, contextStart);
        if (rescorer is null)
            options.EvidenceObserver?.Invoke(ranking, faults.Evidence);
        else if (faults.None >= MinChanceToRescore && !isSecondGuess)
            (meanings, faults) = Rescore(meanings, faults, grammar, contextStart);
        return new Verdict(
            meanings.Winner.Hypothesis,
            new CommandReport(meanings, faults, history).Commands(),
            DecisionRule.Decide(faults, meanings.Posterior, options.Sensitivity));

        List<OpenWord> Guess(WordHypothesis garbage)
        {
            var same = Array.Find(dictated, word => word.IsGarbage && word.Overlaps(garbage));
            var frames = new FrameSpan((same ?? garbage).Start, (same ?? garbage).End);
            return guesses.GetValueOrDefault(frames) ?? (guesses[frames] = same is null ? GuessAt(frames) : Transcribe(frames));
        }
    }

    /// <summary>For a new stream.</summary>
    public void Reset()
    {
        rescorer?.Reset();
        Transcriber?.Reset(0);
    }

    /// <summary>Whether some words were said, with nothing before them in their breath, whatever follows.</summary>
    public bool AcceptsOpening(Hypothesis opening, long contextStart) =>
        DecisionRule.Decide(FaultsOfOpening(opening, contextStart), posterior: 1, options.Sensitivity) == RejectionReason.None;

    /// <summary>The rescorer's transcript of some frames, or else a guess at them.</summary>
    public List<OpenWord> Transcribe(FrameSpan frames) => Transcriber?.Transcribe(frames) ?? GuessAt(frames);

    /// <summary>The open vocabulary's guess at as much of some frames as is remembered.</summary>
    private List<OpenWord> GuessAt(FrameSpan frames) =>
        frames.End > history.Start ? openVocabulary.Decode(Math.Max(frames.Start, history.Start), frames.End).Words : [];

    /// <summary>Asks both questions again, with the rescorer's opinion of the likeliest few hypotheses.</summary>
    private (MeaningPosteriors, FaultPosteriors) Rescore(
        MeaningPosteriors meanings, FaultPosteriors faults, Grammar grammar, long contextStart)
    {
        Interpretation[] close =
            [.. meanings.All.Where(one => one.Posterior >= MinChanceToRescore).Prepend(meanings.Winner).Distinct()
                .Take(MaxRescored)];
        var hypotheses = Array.ConvertAll(close, one => one.Hypothesis);
        if (rescorer!.Score(hypotheses, grammar.Lexicon, LimitsOf(hypotheses[0], contextStart)) is not { } scores)
            return (meanings, faults);

        var before = Array.ConvertAll(close, one => one.Posterior);
        var ranking = RescoredEvidence.Of(scores, before, faults.Evidence);
        var shares = model.Rescored.Ranker.Probabilities(ranking.Features);
        var reranked = new MeaningPosteriors(
            [.. close.Zip(shares, (one, share) => one with { Posterior = share * before.Sum() }), .. meanings.All.Except(close)]);
        if (Array.Find(scores, one => one.Hypothesis == reranked.Winner.Hypothesis) is not { } winner)
            return (meanings, faults);

        var unaided = winner.Hypothesis == hypotheses[0] ? faults : FaultsOf(reranked.Winner, contextStart);
        var examiner = new CrossExaminer(rescorer, measurer, grammar, LimitsOf(winner.Hypothesis, contextStart));
        var evidence = RescoredEvidence.Of(winner, unaided, examiner, model.Vocabulary);
        options.EvidenceObserver?.Invoke(ranking, evidence);
        var aided = new FaultPosteriors(evidence, model.Rescored.Faults.Probabilities(evidence.Features));
        return (reranked, aided.WithOddsOf(unaided, word => winner.ScoreOf(word) is null));
    }

    private FaultPosteriors FaultsOf(Interpretation one, long contextStart) =>
        FaultsIn(Collect(one.Hypothesis, LimitsOf(one.Hypothesis, contextStart), one.MeaningfulWords) with
        {
            HasSlots = one.Commands.Any(command => command.Meaning.SlotWords.Count > 0),
        });

    /// <summary>
    /// Where a noise begins suddenly any command fits it, and a real one that follows would carry that through. So the first of
    /// several is also judged alone. Returns where it ends, if it is more likely talk or noise than anything else.
    /// </summary>
    private long? BeginsWithNoise(Hypothesis hypothesis, long contextStart)
    {
        if (hypothesis.Commands.Take(2).ToArray() is not [var first, _] || hypothesis.Words[0].Role == UtteranceRole.Wake)
            return null;
        var faults = FaultsOfOpening(Hypothesis.Of(first), contextStart);
        return faults.Of(Fault.Unrelated) > 0.5f ? first[^1].End : null;
    }

    private FaultPosteriors FaultsOfOpening(Hypothesis opening, long contextStart) =>
        FaultsIn(Collect(opening, new FrameSpan(Math.Max(contextStart, history.Start), opening.End), opening.Words));

    private FaultPosteriors FaultsIn(UtteranceEvidence evidence) =>
        new(evidence, classifiers.Faults.Probabilities(evidence.Features));

    /// <summary>A spotted command is not judged by the talk around it, but has to do better for beginning in talk.</summary>
    private UtteranceEvidence Collect(Hypothesis hypothesis, FrameSpan limits, IEnumerable<WordHypothesis> meaningful)
    {
        var entryCost = options.Anywhere ? GrammarDecoder.MidTalkEntryCost * history[hypothesis.Start].Filler.Talk : 0;
        return collector.Collect(hypothesis with { Margin = hypothesis.Margin - entryCost }, limits, [.. meaningful]);
    }

    /// <summary>
    /// The frames that a hypothesis has to account for. Talk may run right up to a wake phrase or a spotted command.
    /// </summary>
    private FrameSpan LimitsOf(Hypothesis hypothesis, long contextStart) => new(
        options.Anywhere || hypothesis.Words[0].Role == UtteranceRole.Wake
            ? hypothesis.Start
            : Math.Max(contextStart, history.Start),
        options.Anywhere ? hypothesis.End : history.End);
}
