using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Reads from the history all that speaks for and against a hypothesis.</summary>
internal sealed class EvidenceCollector(
    AcousticHistory history, OpenVocabularySearch search, AcousticModel model, RecognizerOptions options)
{
    /// <summary>How far to either side other speech, and the noise floor, are looked for.</summary>
    private const int ContextFrames = 150;

    /// <summary>How much of a command's start or end gives the level that the speech beside it is compared with.</summary>
    private const int EdgeFrames = 50;

    /// <summary>
    /// A word whose phones are no farther than this below the best ones, in all, leaves a rival little to gain.
    /// </summary>
    private const float ClearGoodness = -2.5f;

    private readonly OpenVocabulary vocabulary = model.Rivals.Vocabulary;

    /// <param name="contextStart">Speech before this frame is accounted for.</param>
    public UtteranceEvidence Collect(Hypothesis hypothesis, HashSet<WordHypothesis> slotWords, long contextStart)
    {
        WordEvidence[] words =
        [
            .. hypothesis.Words.Where(word => !word.IsGarbage).Select(word => Collect(word, slotWords.Contains(word))),
        ];
        var own = Array.FindAll(words, word => word.Word.Role == UtteranceRole.Command);
        var level = own.Sum(word => word.Level * word.Word.Frames) / own.Sum(word => word.Word.Frames);
        var noiseLevel = Levels.Floor(history, hypothesis.Start - ContextFrames, history.End);
        var evidence = new UtteranceEvidence(hypothesis, words, hypothesis.Margin, level, noiseLevel, history.End)
        {
            SpeechLogOdds = own.Average(word => history[(word.Word.Start + word.Word.End) / 2].SpeechLogOdds),
            Within = SpeechWithin(hypothesis, level),
        };
        return options.Anywhere ? AsSpotted(evidence) : WithContext(evidence, contextStart);
    }

    private WordEvidence Collect(WordHypothesis word, bool fillsSlot)
    {
        // The start of a very long utterance has left the history, and has only the first pass to speak for it.
        var isRemembered = word.Start >= history.Start;
        var phoneScores = Array.ConvertAll(word.Phones, phone => isRemembered ? GoodnessOf(phone) : 0);
        var frequency = vocabulary.LogProbabilityOf(word.Text);
        var itself = new OpenReading([new OpenWord(word.Text, word.Start, word.End)], 0, frequency);
        var level = Levels.Peak(history, word.Start, isRemembered ? word.End : history.Start + EdgeFrames);
        var evidence = new WordEvidence(word, itself, phoneScores, level, frequency, fillsSlot);
        var isClear = phoneScores.Sum() > ClearGoodness && word.Margin > 0;
        return isClear || !isRemembered ? evidence : WithRival(evidence);
    }

    /// <summary>The goodness of pronunciation of Witt and Young 2000, without its division by the duration.</summary>
    private float GoodnessOf(PhoneSegment phone)
    {
        var (senones, sum) = (model.Tree.SenonesOf(phone.Phone), 0f);
        for (var frame = phone.Start; frame < phone.End; frame++)
            sum += history.BestScore(frame, senones);
        return sum;
    }

    private WordEvidence WithRival(WordEvidence evidence)
    {
        var word = evidence.Word;
        var phones = Array.ConvertAll(word.Phones, phone => phone.Phone);
        var rival = search.Decode(word.Start, word.End);
        evidence = evidence with { Rival = rival, RivalGain = rival.AcousticScore - search.Score(phones, word.Start, word.End) };
        if (evidence.IsUnrivalled)
            return evidence;

        Phone[] rivalPhones = [.. rival.Words.SelectMany(other => Lexicon.English.Find(other.Text)[0]).Select(one => one.Phone)];
        return evidence with
        {
            RivalDistance = EditDistance.Between(phones, rivalPhones),
            RivalExtraPhones = rivalPhones.Length - phones.Length,
        };
    }

    private AdjacentSpeech SpeechWithin(Hypothesis hypothesis, float level) => hypothesis.Words
        .Zip(hypothesis.Words.Skip(1), (word, next) => (Start: word.End, End: next.Start))
        .Where(pause => pause.Start >= history.Start)
        .Select(pause => AdjacentSpeech.Measure(history, pause.Start, pause.End, int.MaxValue, level))
        .Append(AdjacentSpeech.None)
        .MaxBy(speech => speech.Evidence);

    /// <summary>A spotted command is not vetoed by the talk around it, but has to do better for beginning there.</summary>
    private UtteranceEvidence AsSpotted(UtteranceEvidence evidence)
    {
        var talk = history[evidence.Hypothesis.Start].Filler.Talk;
        return evidence with { Margin = evidence.Margin - options.DecoderOptions.MidTalkEntryCost * talk };
    }

    /// <summary>A voice trails off, so speech is compared with the near edge of the command if that is the softer.</summary>
    private UtteranceEvidence WithContext(UtteranceEvidence evidence, long contextStart)
    {
        var (start, end, breath) = (evidence.Hypothesis.Start, evidence.Hypothesis.End, options.DecoderOptions.BreathFrames);
        var openingLevel = Math.Min(evidence.Level, Levels.Peak(history, start, Math.Min(end, start + EdgeFrames)));
        var closingLevel = Math.Min(evidence.Level, Levels.Peak(history, Math.Max(start, end - EdgeFrames), end));
        var earliest = Math.Min(start, Math.Max(Math.Max(contextStart, history.Start), start - ContextFrames));
        var latest = Math.Clamp(history.End, end, end + ContextFrames);
        return evidence with
        {
            Before = evidence.Hypothesis.Words[0].Role == UtteranceRole.Wake
                ? AdjacentSpeech.None
                : AdjacentSpeech.Measure(history, start - 1, earliest - 1, breath, openingLevel),
            After = AdjacentSpeech.Measure(history, end, latest, breath, closingLevel),
        };
    }
}
