namespace Readback.Decoding;

/// <summary>
/// Utterance verification (Sukkar and Lee 1996): each word of a hypothesis is tested against an open vocabulary of rivals, other
/// speech in the same breath is looked for, and the model's classifiers weigh all that.
/// </summary>
internal sealed class UtteranceVerifier
{
    /// <summary>A guess at garbage is no part of the decision, and has no estimate of its own.</summary>
    private const float GuessConfidence = 0.5f;

    /// <summary>Other speech is the reason for a rejection if the log-odds would be this much higher without it.</summary>
    private const float DecisiveLogOdds = 1.5f;

    private const float DoubtfulLogOdds = 1;
    private const float CarrierLogOdds = 1.5f;
    private const int MinValueWords = 3;

    /// <summary>A rival that sounds this much better than a doubtful word is what was said.</summary>
    private const float ClearRivalGain = 3;

    private readonly AcousticHistory history;
    private readonly ConfidenceModel classifiers;
    private readonly OpenVocabularySearch search;
    private readonly EvidenceCollector collector;

    public UtteranceVerifier(AcousticHistory history, AcousticModel model, RecognizerOptions options)
    {
        this.history = history;
        classifiers = model.Verification.For(options.Scorer);
        search = new OpenVocabularySearch(model.Rivals, model.Tree, history);
        collector = new EvidenceCollector(history, search, model, options);
    }

    /// <summary>Returns null if the hypothesis holds nothing but garbage in which no word is heard.</summary>
    /// <param name="contextStart">Speech before this frame is accounted for.</param>
    public Verdict? Verify(Hypothesis hypothesis, Grammar grammar, long contextStart)
    {
        Parse[] parses = [.. hypothesis.Commands.Select(words => Interpret(words, grammar)).OfType<Parse>()];
        if (parses.Length == 0)
            return null;
        if (parses.All(parse => parse.Items.All(item => item.Word.IsGarbage)))
            return new Verdict(
                hypothesis, Array.ConvertAll(parses, parse => Describe(parse, [])), 1, RejectionReason.Unsure, null);

        var evidence = collector.Collect(hypothesis, [.. parses.SelectMany(parse => parse.SlotWords)], contextStart);
        var wordOdds = evidence.WordLogOdds(classifiers.Word);
        ExcuseCarrierPhrase(evidence, wordOdds);
        var veto = Vetoes.Find(evidence, grammar);
        var odds = classifiers.Utterance.LogOdds(evidence.Features(wordOdds));
        var confidences = evidence.Words.Zip(wordOdds)
            .ToDictionary(one => one.First.Word, one => Classifier.Probability(one.Second));
        return new Verdict(
            hypothesis,
            Array.ConvertAll(parses, parse => Describe(parse, confidences)),
            Classifier.Probability(odds + (veto is null ? 0 : Vetoes.LogOdds)),
            EndsInUnknownWord(evidence, wordOdds) ? RejectionReason.UnknownWord : veto ?? Diagnose(evidence, wordOdds),
            evidence);
    }

    /// <summary>
    /// In a long command with slots, the slots say what is meant. People are careless with the words around them, as in "may I
    /// have", and a slip there is seldom another action.
    /// </summary>
    private static void ExcuseCarrierPhrase(UtteranceEvidence evidence, float[] wordOdds)
    {
        if (evidence.Words.Count(word => word.FillsSlot) < MinValueWords)
            return;
        foreach (var (i, word) in evidence.Words.Index())
            wordOdds[i] += word is { FillsSlot: false, Word.Role: UtteranceRole.Command } ? CarrierLogOdds : 0;
    }

    /// <summary>
    /// An unknown last word is often longer than the one that takes its place, and its rest looks like other speech.
    /// </summary>
    private static bool EndsInUnknownWord(UtteranceEvidence evidence, float[] wordOdds)
    {
        var last = Array.FindLastIndex(evidence.Words, word => !word.IsCourtesy);
        return last > 0 && wordOdds[last] < DoubtfulLogOdds && wordOdds[..last].Min() >= DoubtfulLogOdds
            && evidence.Words[last].RivalGain > ClearRivalGain && !evidence.Before.IsThisTalkers;
    }

    /// <summary>Garbage is reported only where a tag asks for it.</summary>
    private static VerifiedCommand Describe(Parse parse, Dictionary<WordHypothesis, float> confidences)
    {
        var words = new List<VerifiedWord>();
        foreach (var (i, (word, guesses)) in parse.Items.Index())
        {
            if (!word.IsGarbage)
                words.Add(new VerifiedWord(word.Text, word.Start, word.End, confidences[word], IsGuess: false));
            else if (parse.Meaning.SlotWords.Contains(i))
                words.AddRange(
                    guesses.Select(one => new VerifiedWord(one.Text, one.Start, one.End, GuessConfidence, IsGuess: true)));
        }

        return new VerifiedCommand(parse.Meaning, [.. words], parse.Items[0].Word.Start, parse.Items[^1].Word.End);
    }

    /// <summary>Garbage may match nothing, so where no word is heard in it, it is left out.</summary>
    private Parse? Interpret(WordHypothesis[] command, Grammar grammar)
    {
        Item[] items = [.. command.Select(Guess).Where(item => item.Spoken.Length > 0)];
        var meaning = grammar.Interpret([.. items.Select(item => item.Word.Text)], [.. items.Select(item => item.Spoken)]);
        return items.Length > 0 && meaning is not null ? new Parse(meaning, items) : null;
    }

    private Item Guess(WordHypothesis word) => word.IsGarbage && word.End > history.Start
        ? new Item(word, search.Decode(Math.Max(word.Start, history.Start), word.End).Words)
        : new Item(word, []);

    private RejectionReason Diagnose(UtteranceEvidence evidence, float[] wordOdds)
    {
        var alone = evidence with { Before = AdjacentSpeech.None, After = AdjacentSpeech.None };
        WordEvidence[] doubtful = [.. evidence.Words.Where((_, i) => wordOdds[i] < DoubtfulLogOdds)];
        var misheard = Array.FindAll(doubtful, word => word.RivalGain > ClearRivalGain);

        var isAmidSpeech = classifiers.Utterance.LogOdds(alone.Features(wordOdds))
            > classifiers.Utterance.LogOdds(evidence.Features(wordOdds)) + DecisiveLogOdds
            || doubtful.Any(word => word.IsCourtesy);
        var isUnrelated = misheard.Sum(word => word.Rival.Words.Count) > 1
            && 2 * misheard.Sum(word => word.Word.Frames) > evidence.Words.Sum(word => word.Word.Frames);
        if (isAmidSpeech || isUnrelated)
            return RejectionReason.OtherSpeech;
        return misheard.Length > 0 || evidence.Within.LoudEvidence > 2 * ClearRivalGain
            ? RejectionReason.UnknownWord
            : RejectionReason.Unsure;
    }

    /// <summary>A word of a command and, if it is garbage, what the open vocabulary hears in it.</summary>
    private sealed record Item(WordHypothesis Word, List<OpenWord> Guesses)
    {
        public string Spoken => Word.IsGarbage ? string.Join(' ', Guesses.Select(guess => guess.Text)) : Word.Text;
    }

    private sealed record Parse(Meaning Meaning, Item[] Items)
    {
        public IEnumerable<WordHypothesis> SlotWords => Meaning.SlotWords.Select(i => Items[i].Word);
    }
}
