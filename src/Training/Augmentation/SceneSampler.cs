using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Cuts a corpus of mostly long sentences to look like use: short phrases, fast and slow, with silence between.
/// </summary>
internal sealed class SceneSampler
{
    private const double SilentShare = 0.065;
    private const double NumbersShare = 0.13, LettersShare = 0.04;
    private const double InterfererShare = 0.13;

    /// <summary>Of the phrases, where they may lose their words.</summary>
    private const double ScrambledShare = 0.5, RhythmShare = 0.35;

    /// <summary>One short phrase, again and again, fills the quantiser's window with itself.</summary>
    private const double RepeatedShare = 0.03;

    /// <summary>The share of ordinary phrases among the numbers or letters, as commands have them.</summary>
    private const double PhrasesAmongWords = 0.2;

    private const double MaxRate = 1.5;
    private const int MaxUtteranceWords = 18;

    /// <summary>The highest ones give an adult the pitch and the vocal tract of a child.</summary>
    private static readonly int[] SpeedPercents =
        [85, 90, 90, 95, 95, 100, 100, 100, 100, 105, 105, 110, 110, 115, 120, 125, 130];

    /// <summary>The shares of each <see cref="ChannelKind"/>. Numbers are what comes over a telephone or a radio most.</summary>
    private static readonly float[] ChannelShares = [0.74f, 0.15f, 0.11f], NumbersChannelShares = [0.38f, 0.45f, 0.17f];

    private readonly SenoneTree tree;
    private readonly SpeakerPool[] corpora;
    private readonly float[] corpusWeights;
    private readonly WordClips numbers;
    private readonly WordClips letters;

    /// <param name="sizeExponent">
    /// Below 1, so that the small corpora of commands, digits and accents are heard more than their size says.
    /// </param>
    public SceneSampler(IReadOnlyList<AlignedRecording> recordings, SenoneTree tree, double sizeExponent = 0.6)
    {
        this.tree = tree;
        (numbers, letters) = (WordClips.Numbers(recordings), WordClips.Letters(recordings));
        corpora = [.. recordings.GroupBy(item => item.Recording.Corpus).Select(corpus => new SpeakerPool(corpus))];
        corpusWeights = Array.ConvertAll(corpora, corpus => (float)Math.Pow(corpus.UsefulSeconds, sizeExponent));
    }

    public static ScenePlan Silent(int frames) =>
        new(new SpeechTrack([]), new int[frames], ChannelKind.Wideband, IsNumbers: false);

    /// <param name="scrambles">Whether many phrases are to be nonsense, for a learner that needs no words.</param>
    public ScenePlan Draw(Random random, int frames, bool scrambles = false)
    {
        var isNumbers = !numbers.IsEmpty && random.Chance(NumbersShare);
        var spliced = isNumbers ? numbers : !letters.IsEmpty && random.Chance(LettersShare) ? letters : null;
        var channel = (ChannelKind)random.Weighted(isNumbers ? NumbersChannelShares : ChannelShares);
        if (random.Chance(SilentShare))
            return Silent(frames) with { Channel = channel };

        var hasInterferer = channel != ChannelKind.Radio && random.Chance(InterfererShare);
        var speed = random.Pick(SpeedPercents);
        var talker = new SpeechTrack([], speed, DrawTempo(random, speed, channel));
        var corpus = DrawCorpus(random);
        var maxGapFrames = hasInterferer ? 160 : spliced is null ? 90 : 40;
        var repeated = random.Chance(RepeatedShare) ? Clip.Phrase(random, random.Pick(corpus.DrawSpeaker(random)), 10, 60) : null;
        Fill(talker, random.Chance(0.2) ? 0 : (int)random.LogBetween(10, 200), frames, random, maxGapFrames, () =>
            repeated is not null ? repeated
            : spliced is not null && !random.Chance(PhrasesAmongWords) ? Accented(spliced.Draw(random))
            : channel == ChannelKind.Radio && random.Chance(0.5) ? Phrase().Truncated(random)
            : Phrase());

        var plan = new ScenePlan(talker, Label(talker, frames), channel, isNumbers);
        return hasInterferer ? WithInterferer(plan, random) : plan;

        Clip Phrase()
        {
            var speaker = corpus.DrawSpeaker(random);
            var phrase = Clip.Phrase(random, random.Pick(speaker));
            return Accented(
                scrambles && random.Chance(ScrambledShare) ? PhoneScrambler.Scramble(random, phrase, speaker) : phrase);
        }

        Clip Accented(Clip clip) => scrambles && random.Chance(RhythmShare) ? RhythmPerturbation.Apply(random, clip) : clip;
    }

    /// <summary>
    /// One breath, often of one word, with silence around it and at times after its opening. Some follow other talk.
    /// </summary>
    /// <param name="isWanted">If it is given, the breath is to have such a word, and often begins with it.</param>
    public ScenePlan DrawUtterance(Random random, Func<AlignedWord, bool>? isWanted = null)
    {
        const int TrailingFrames = 80;
        const double HesitationShare = 0.2, AfterTalkShare = 0.07, BesideTalkShare = 0.2, TrimmedShare = 0.2;
        var channel = random.Chance(0.5) ? ChannelKind.Wideband : (ChannelKind)random.Weighted(ChannelShares);
        var speed = random.Pick(SpeedPercents);
        var talker = new SpeechTrack([], speed, DrawTempo(random, speed, channel));
        var clip = DrawBreath(random, maxWords: random.Chance(0.08) ? 1 : MaxUtteranceWords, isWanted ?? (_ => true));

        if (isWanted is not null && clip.Words().TakeWhile(word => !isWanted(word)).Count() is > 0 and var before
            && before < clip.Words().Count() && random.Chance(0.6))
            clip = clip.Split(before).Tail;

        clip = random.Chance(TrimmedShare) ? clip.Truncated(random) : clip;
        var hasInterferer = channel != ChannelKind.Radio && random.Chance(BesideTalkShare);
        var at = hasInterferer ? random.Next(40, 220) : random.Chance(0.25) ? 0 : (int)random.LogBetween(10, 120);
        if (random.Chance(AfterTalkShare))
        {
            talker.Excerpts.Add(new Excerpt(Clip.Phrase(random, clip.Source, 10, 100), at));
            at += talker.Excerpts[0].Clip.Frames + (int)(random.Between(45, 110) * talker.Rate);
        }

        if (clip.Words().Count() > 2 && random.Chance(HesitationShare))
        {
            (var head, clip) = clip.Split(random.Next(1, 3));
            talker.Excerpts.Add(new Excerpt(head, at));
            at += head.Frames + (int)(random.Between(8, 42) * talker.Rate);
        }

        talker.Excerpts.Add(new Excerpt(clip, at));
        var plan = new ScenePlan(talker, Label(talker, (int)((at + clip.Frames) / talker.Rate) + TrailingFrames), channel, false);
        return hasInterferer ? WithInterferer(plan, random) : plan;
    }

    /// <summary>People hurry on the radio, and children, who have the high voices, do not.</summary>
    private static int DrawTempo(Random random, int speedPercent, ChannelKind channel)
    {
        var rate = channel == ChannelKind.Radio ? random.Between(1, MaxRate)
            : speedPercent >= 120 ? random.LogBetween(0.75, 1.15)
            : random.Chance(0.3) ? random.LogBetween(0.7, MaxRate)
            : speedPercent / 100.0;
        return (int)Math.Round(10_000 * rate / speedPercent);
    }

    private static void Fill(SpeechTrack track, int at, int frames, Random random, int maxGapFrames, Func<Clip> next)
    {
        while (at < frames * track.Rate)
        {
            var clip = next();
            track.Excerpts.Add(new Excerpt(clip, at));
            at += clip.Frames + (int)random.LogBetween(3, maxGapFrames);
        }
    }

    /// <summary>
    /// From one pause to another, if such a phrase is soon found, and with no word whose sounds had to be guessed.
    /// </summary>
    private Clip DrawBreath(Random random, int maxWords, Func<AlignedWord, bool> isWanted)
    {
        const int MaxTries = 100;
        for (var tries = 1; ; tries++)
        {
            var clip = Clip.Phrase(random, DrawRecording(random), 10, 320, cutShare: 0);
            AlignedWord[] words = [.. clip.Words()];
            if (tries == MaxTries || (words.Length <= maxWords && words.Any(isWanted)
                && words.All(word => PronouncingDictionary.English.Find(word.Text).Count > 0)))
                return clip;
        }
    }

    private SpeakerPool DrawCorpus(Random random) => corpora[random.Weighted(corpusWeights)];

    private AlignedRecording DrawRecording(Random random) => random.Pick(DrawCorpus(random).DrawSpeaker(random));

    private ScenePlan WithInterferer(ScenePlan plan, Random random)
    {
        var frames = plan.Senones.Length;
        var onset = Math.Max(0, plan.Senones.AsSpan().IndexOfAnyExcept(SenoneTree.Silence));
        var leads = random.Chance(0.6);
        var interferer = new SpeechTrack([]);
        Fill(interferer, leads ? 0 : onset + 20, frames, random, 12, () => Clip.Phrase(random, DrawRecording(random)));
        Label(interferer, frames).AsSpan(0, onset).CopyTo(plan.Senones);
        return plan with { Interferer = interferer, InterfererLeads = leads };
    }

    /// <summary>Every state keeps at least one frame, however fast the speech.</summary>
    private int[] Label(SpeechTrack track, int frames)
    {
        var phones = new List<AlignedPhone>();
        var placed = 0;
        foreach (var (clip, at) in track.Excerpts)
        {
            phones.AddRange([AlignedPhone.Silence(at - placed), .. clip.Phones]);
            placed = at + clip.Frames;
        }

        var senones = new int[frames];
        var start = 0;
        foreach (var span in new Alignment([.. phones]).States().TakeWhile(_ => start < frames))
        {
            var end = Math.Clamp((int)Math.Round((span.Start + span.Frames) / track.Rate), start + 1, frames);
            senones.AsSpan(start..end).Fill(tree.SenoneOf(span.Triphone, span.State));
            start = end;
        }

        return senones;
    }
}
