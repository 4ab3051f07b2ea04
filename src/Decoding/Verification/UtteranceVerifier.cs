namespace Readback.Decoding;

/// <summary>
/// Utterance verification (Sukkar and Lee 1996). It asks two questions of an n-best list, and learned classifiers answer both:
/// which of its meanings was said, if any was, and whether any was.
/// </summary>
internal sealed class UtteranceVerifier
{
    private readonly AcousticHistory history;
    private readonly RecognizerOptions options;
    private readonly ConfidenceModel classifiers;
    private readonly ForwardScorer scorer;
    private readonly EvidenceCollector collector;
    private readonly OpenVocabularySearch openVocabulary;

    public UtteranceVerifier(AcousticHistory history, AcousticModel model, RecognizerOptions options)
    {
        (this.history, this.options) = (history, options);
        classifiers = model.Verification.For(options);
        scorer = new ForwardScorer(history, model);
        collector = new EvidenceCollector(
            history, new WordMeasurer(history, model, scorer, AsksGaussians), model.Verification.Vocabulary);
        openVocabulary = new OpenVocabularySearch(model.OpenVocabulary, history);
    }

    private bool AsksGaussians => options.Scorer != Scorer.Neural;

    /// <summary>Returns null if the best hypothesis has no command, as when no word is heard in its garbage.</summary>
    /// <param name="contextStart">Speech before this frame is accounted for.</param>
    public Verdict? Verify(Hypothesis[] nBest, Grammar grammar, long contextStart)
    {
        while (BeginsWithNoise(nBest[0], contextStart) is { } noiseEnd)
            nBest = [.. nBest.Select(one => one.From(noiseEnd)).Where(one => one.Commands.Any())];

        // No ear can rank homophones, so the first of them stands for all.
        var ranking =
            Ranking.Of([.. nBest.DistinctBy(one => one.Sounds)], scorer, LimitsOf(nBest[0], contextStart), AsksGaussians);
        var posteriors = ranking.Hypotheses.Zip(classifiers.Ranker.Probabilities(ranking.Features)).ToDictionary();
        var guesses = new Dictionary<FrameSpan, List<OpenWord>>();
        var interpretations =
            Array.ConvertAll(nBest, one => Interpretation.Of(one, posteriors.GetValueOrDefault(one), grammar, Guess));
        if (interpretations[0] is null)
            return null;

        var meanings = new MeaningPosteriors([.. interpretations.OfType<Interpretation>()]);
        var winner = meanings.Winner;
        var evidence = Collect(winner.Hypothesis, LimitsOf(winner.Hypothesis, contextStart), winner.MeaningfulWords) with
        {
            HasSlots = winner.Commands.Any(command => command.Meaning.SlotWords.Count > 0),
        };
        options.EvidenceObserver?.Invoke(ranking, evidence);
        var faults = FaultsIn(evidence);
        var commands = new CommandReport(meanings, faults, history).Commands();
        return new Verdict(winner.Hypothesis, commands, DecisionRule.Decide(faults, meanings.Posterior, options.Sensitivity));

        List<OpenWord> Guess(WordHypothesis garbage) =>
            guesses.TryGetValue(new FrameSpan(garbage.Start, garbage.End), out var known)
                ? known
                : guesses[new FrameSpan(garbage.Start, garbage.End)] = Transcribe(new FrameSpan(garbage.Start, garbage.End));
    }

    /// <summary>Whether some words were said, with nothing before them in their breath, whatever follows.</summary>
    public bool AcceptsOpening(Hypothesis opening, long contextStart) =>
        DecisionRule.Decide(FaultsOfOpening(opening, contextStart), posterior: 1, options.Sensitivity) == RejectionReason.None;

    /// <summary>The open vocabulary's guess at as much of some frames as is remembered.</summary>
    public List<OpenWord> Transcribe(FrameSpan frames) =>
        frames.End > history.Start ? openVocabulary.Decode(Math.Max(frames.Start, history.Start), frames.End).Words : [];

    /// <summary>
    /// Where a noise begins suddenly any command fits it, and a real one that follows would carry that through. So the first of
    /// several is also judged alone. Returns where it ends, if it is more likely talk or noise than anything else.
    /// </summary>
    private long? BeginsWithNoise(Hypothesis hypothesis, long contextStart)
    {
        if (hypothesis.Commands.Take(2).ToArray() is not [var first, _] || hypothesis.Words[0].Role == UtteranceRole.Wake)
            return null;
        var faults = FaultsOfOpening(new Hypothesis(first, first.Sum(word => word.Margin + word.LogProbability)), contextStart);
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
