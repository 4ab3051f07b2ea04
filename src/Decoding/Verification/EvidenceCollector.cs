using Readback.Modeling;
using static Readback.Decoding.Scaling;

namespace Readback.Decoding;

/// <summary>Reads from the history all that speaks for and against a hypothesis, as the classifiers' inputs.</summary>
internal sealed class EvidenceCollector(AcousticHistory history, WordMeasurer measurer, OpenVocabulary vocabulary)
{
    /// <summary>How far to either side other speech, and the noise floor, are looked for.</summary>
    private const int ContextFrames = 150;

    private const int Breath = EndpointRule.BreathFrames;

    /// <param name="limits">The frames that the hypothesis has to account for.</param>
    /// <param name="meaningful">The words that a program surely goes by.</param>
    public UtteranceEvidence Collect(Hypothesis hypothesis, FrameSpan limits, HashSet<WordHypothesis> meaningful)
    {
        // Anything fits garbage, and the start of a very long utterance has only the first pass to speak for it.
        int[] places =
        [
            .. from word in hypothesis.Words.Index()
               where !word.Item.IsGarbage && word.Item.Start >= history.Start
               select word.Index,
        ];
        var words = Array.ConvertAll(places, place => measurer.Measure(hypothesis.Words, place, limits));
        var own = Array.FindAll(words, word => !word.Word.IsCourtesy);
        if (own.Length == 0)
            return new UtteranceEvidence(hypothesis, [], []);

        var level = own.Sum(word => word.Level * word.Word.Frames) / own.Sum(word => word.Word.Frames);
        var noiseLevel = Levels.Floor(history, hypothesis.Start - ContextFrames, hypothesis.End);
        var context = OfContext(hypothesis, level, limits);
        var features = words.Zip(places, float[] (word, place) =>
        [
            .. OfFit(word),
            .. OfSpeech(word, level, noiseLevel),
            .. OfKind(word.Word, meaningful.Contains(word.Word)),
            .. OfNeighbours(hypothesis, place, Math.Min(level, word.Level), limits),
            .. OfOthers(Array.FindAll(own, other => !ReferenceEquals(other, word)), hypothesis),
            .. context,

            // Last, so that a classifier can do without it.
            Squash(word.GaussianGain),
        ]);
        return new UtteranceEvidence(hypothesis, Array.ConvertAll(words, word => word.Word), [.. features])
        {
            Meaningful = meaningful,
            HasCloseOpposite = Array.ConvertAll(words, word => word.OppositeGain > 2 * WordMeasurer.CloseGain),
            Snr = level - noiseLevel,
            SpeechEvidence = words.Average(word => Mean(word.Word, frame => frame.Filler.SpeechEvidence)),
        };
    }

    /// <summary>
    /// How well a word fits: against the filler model, against any phone, against its competitors, and in length.
    /// </summary>
    private static float[] OfFit(MeasuredWord measured)
    {
        var (word, goodness) = (measured.Word, measured.Goodness);
        return
        [
            Squash(word.Margin),
            Math.Clamp(word.Margin / word.Frames, -2, 2),
            Squash(word.Phones.Min(phone => phone.Margin)),
            Squash(word.Phones[0].Margin),
            Squash(word.Phones[^1].Margin),
            Squash(goodness.Where((_, i) => word.Phones[i].Phone.IsVowel()).DefaultIfEmpty().Min()),
            Squash(goodness.Where((_, i) => !word.Phones[i].Phone.IsVowel()).DefaultIfEmpty().Min()),
            Math.Max(goodness.Sum() / word.Frames, -3),
            .. measured.Gains.Select(Gain),
            Gain(measured.Closest.Gain),
            measured.Closest.Competitor.Prior,
            Flag(measured.Closest.Competitor.Kind == CompetitorKind.Opposite),
            Log(word.Phones.Length, 15),
            Log((float)word.Frames / word.Phones.Length, 40),
            Log(word.Phones.Max(phone => phone.End - phone.Start), 100),
            word.Phones.Average(phone => Flag(phone.End - phone.Start == SenoneTree.StatesPerPhone)),
        ];
    }

    /// <summary>The other words show how well a right word fits, from this speaker in this noise.</summary>
    private static float[] OfOthers(MeasuredWord[] others, Hypothesis hypothesis)
    {
        var frames = others.Sum(other => other.Word.Frames) + 20f;
        return
        [
            Log(others.Length, 20),
            Log(frames / (others.Sum(other => other.Word.Phones.Length) + 2), 40),
            Math.Clamp(others.Sum(other => other.Word.Margin) / frames, -1, 1),
            Math.Max(others.Sum(other => other.Goodness.Sum()) / frames, -2),
            others.Sum(other => Gain(other.Closest.Gain)) / (others.Length + 1),
            Squash(hypothesis.Margin),
            Squash(hypothesis.Deficit),
            Log(hypothesis.Words.Count(word => word.IsCourtesy), 4),
            Log(hypothesis.Commands.Count(), 3),
        ];
    }

    /// <summary>
    /// A word between two pauses in talk sounds less final than a command does, and comes soon after other words. The vowels
    /// that are heard in a clatter have no pitch.
    /// </summary>
    private float[] OfContext(Hypothesis hypothesis, float level, FrameSpan limits)
    {
        var earliest = Math.Clamp(limits.Start, hypothesis.Start - ContextFrames, hypothesis.Start);
        var earlier = OtherSpeech.Measure(history, hypothesis.Start - 1, earliest - 1, int.MaxValue, level);
        PhoneSegment[] phones = [.. hypothesis.Words.SelectMany(word => word.Phones)];
        var periodicities =
            from vowel in phones.Where(phone => phone.Phone.IsVowel()).TakeLast(3)
            from quarter in Enumerable.Range(1, 3)
            select history.Prosody.PeriodicityAt(vowel.Start + (vowel.End - vowel.Start) * quarter / 4);
        return
        [
            Math.Clamp(FinalityModel.English.LogOdds(phones, history.Prosody), -3, 3),
            Squash(earlier.Evidence),
            Squash(earlier.LoudEvidence),
            earlier.RelativeLevel,
            periodicities.DefaultIfEmpty().Average(),
        ];
    }

    /// <summary>Whether there is speech to judge, and whose it is.</summary>
    private float[] OfSpeech(MeasuredWord measured, float level, float noiseLevel) =>
    [
        Math.Max(Mean(measured.Word, frame => frame.Filler.Gain), -3),
        Squash(4 * Mean(measured.Word, frame => frame.Filler.SpeechEvidence)),
        Mean(measured.Word, frame => Math.Clamp(frame.SpeechLogOdds, -6, 6)),
        Levels.Difference(measured.Level, level, -25, 5),
        Levels.Difference(level, noiseLevel, 0, 35),
    ];

    /// <summary>Only the commonest words are told apart by frequency: a grammar makes any rare word likely.</summary>
    private float[] OfKind(WordHypothesis word, bool isMeaningful) =>
    [
        Math.Clamp(vocabulary.LogProbabilityOf(word.Text), -7, -4),
        Math.Max(word.LogProbability, -5),
        Flag(word.IsCourtesy),
        Flag(isMeaningful),
        Flag(Articles.Include(word.Text) && word.Phones is not [{ Phone: Phone.EY }]),
    ];

    /// <summary>A wrong word pushes its neighbours out of place, and one that the grammar lacks is left in a pause.</summary>
    private float[] OfNeighbours(Hypothesis hypothesis, int place, float level, FrameSpan limits)
    {
        var word = hypothesis.Words[place];
        var (previous, next) = (hypothesis.Words.ElementAtOrDefault(place - 1), hypothesis.Words.ElementAtOrDefault(place + 1));
        var earliest = Math.Clamp(previous?.End ?? limits.Start, word.Start - ContextFrames, word.Start);
        var latest = Math.Clamp(next?.Start ?? limits.End, word.End, word.End + ContextFrames);
        var before = OtherSpeech.Measure(history, word.Start - 1, earliest - 1, previous is null ? Breath : int.MaxValue, level);
        var after = OtherSpeech.Measure(history, word.End, latest, next is null ? Breath : int.MaxValue, level);
        return
        [
            Flag(previous is null),
            Squash(previous?.Phones[^1].Margin ?? 0),
            Log(previous is null ? 0 : word.Start - earliest, ContextFrames),
            .. before.Features,
            Flag(next is null),
            Squash(next?.Phones[0].Margin ?? 0),
            Log(Math.Max(latest - word.End, next is null ? 7 : 0), Breath),
            .. after.Features,
        ];
    }

    private float Mean(WordHypothesis word, Func<PastFrame, float> measure)
    {
        var sum = 0f;
        for (var frame = word.Start; frame < word.End; frame++)
            sum += measure(history[frame]);
        return sum / word.Frames;
    }
}
