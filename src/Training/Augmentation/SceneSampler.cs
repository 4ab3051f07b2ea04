using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Some frames of a recording, and the frame of the script at which they are heard.</summary>
internal sealed record Excerpt(Recording Recording, int FirstFrame, int Frames, int At);

/// <summary>What is said in one training scene.</summary>
/// <param name="Excerpts">Placed in time as if they were played at their own speed.</param>
/// <param name="SpeedPercent">How fast they are played.</param>
/// <param name="Senones">The label of each frame, at that speed.</param>
/// <param name="IsNumbers">Whether it is a string of spliced numbers.</param>
internal sealed record Script(List<Excerpt> Excerpts, int SpeedPercent, int[] Senones, bool IsNumbers);

/// <summary>
/// Cuts a corpus of mostly long sentences to look like use: short phrases, fast and slow, with silence between.
/// </summary>
internal sealed class SceneSampler
{
    private const double SilentShare = 0.05;
    private const double NumbersShare = 0.17;

    /// <summary>The share of ordinary phrases among the numbers, as commands have them.</summary>
    private const double PhrasesAmongNumbers = 0.12;
    private const int MaxKeptSilence = 30;

    /// <summary>Below 1, so that the small corpora of commands, digits and accents are heard more than their size says.</summary>
    private const double CorpusSizeExponent = 0.7;
    private const double MaxSecondsPerSpeaker = 600;

    private static readonly int[] SpeedPercents = [80, 85, 90, 90, 95, 95, 100, 100, 100, 105, 105, 110, 110, 115, 120];

    private readonly SenoneTree tree;
    private readonly AlignedRecording[][] corpora;
    private readonly float[] corpusWeights;
    private readonly NumberClips numbers;

    public SceneSampler(IReadOnlyList<AlignedRecording> recordings, SenoneTree tree)
    {
        this.tree = tree;
        numbers = new NumberClips(recordings);

        // A recording stands once for each five seconds of it, so that an even draw favours no part of the speech.
        corpora =
        [
            .. recordings.GroupBy(item => item.Recording.Corpus)
                .Select(
                    corpus => corpus.SelectMany(item => Enumerable.Repeat(item, 1 + (int)item.Recording.Seconds / 5)).ToArray()),
        ];
        corpusWeights =
        [
            .. corpora.Select(
                corpus => (float)Math.Pow(UsefulSeconds(corpus.Select(item => item.Recording).Distinct()), CorpusSizeExponent)),
        ];
    }

    public Script Write(Random random, int frames)
    {
        var speed = random.Pick(SpeedPercents);
        var corpus = corpora[random.Weighted(corpusWeights)];
        var isNumbers = !numbers.IsEmpty && random.Chance(NumbersShare);
        var excerpts = new List<Excerpt>();
        var phones = new List<AlignedPhone>();
        var at = random.Chance(SilentShare) ? 2 * frames : random.Chance(0.2) ? 0 : (int)random.LogBetween(10, 200);
        phones.Add(AlignedPhone.Silence(at));
        while (at < frames * speed / 100)
        {
            var (recording, first, phrase) = isNumbers && !random.Chance(PhrasesAmongNumbers)
                ? numbers.Draw(random)
                : CutPhrase(random, random.Pick(corpus));
            var gap = (int)random.LogBetween(3, isNumbers ? 40 : 90);
            excerpts.Add(new Excerpt(recording, first, phrase.Sum(phone => phone.Frames), at));
            phones.AddRange([.. phrase, AlignedPhone.Silence(gap)]);
            at += excerpts[^1].Frames + gap;
        }

        return new Script(excerpts, speed, Label(new Alignment([.. phones]), speed, frames), isNumbers);
    }

    private static double UsefulSeconds(IEnumerable<Recording> corpus) =>
        corpus.GroupBy(recording => recording.Utterance.Speaker)
            .Sum(speaker => Math.Min(MaxSecondsPerSpeaker, speaker.Sum(recording => recording.Seconds)));

    /// <summary>Picks whole words, mostly from one pause to another, with a little of the pause on each side.</summary>
    private static Clip CutPhrase(Random random, AlignedRecording item)
    {
        var all = item.Alignment.Phones;
        var words = Enumerable.Range(0, all.Length).Where(i => all[i].Phone != Phone.Silence).ToList();
        var afterPause = random.Chance(0.85);
        var first = random.Pick([.. words.Where(i => afterPause ? IsPause(i - 1) : all[i].Position.StartsWord())]);

        var (wanted, toPause) = (random.Between(60, 450), random.Chance(0.85));
        var last = first;
        for (var frames = 0; last < words[^1]; last++)
        {
            frames += all[last].Frames;
            if (frames > wanted && all[last].Phone != Phone.Silence
                && (toPause ? IsPause(last + 1) : all[last].Position.EndsWord()))
                break;
        }

        var (before, after) = (KeptSilence(first - 1), KeptSilence(last + 1));
        return new Clip(
            item.Recording,
            all.Take(first).Sum(phone => phone.Frames) - before,
            [AlignedPhone.Silence(before), .. all[first..(last + 1)], AlignedPhone.Silence(after)]);

        bool IsPause(int index) => index < 0 || index >= all.Length || all[index].Phone == Phone.Silence;

        int KeptSilence(int index) =>
            index >= 0 && index < all.Length && IsPause(index) ? Math.Min(all[index].Frames, MaxKeptSilence) : 0;
    }

    /// <summary>Every state keeps at least one frame, however fast the speech.</summary>
    private int[] Label(Alignment alignment, int speedPercent, int frames)
    {
        var senones = new int[frames];
        var start = 0;
        foreach (var span in alignment.States().TakeWhile(_ => start < frames))
        {
            var end = Math.Clamp(((span.Start + span.Frames) * 100 + speedPercent / 2) / speedPercent, start + 1, frames);
            senones.AsSpan(start..end).Fill(tree.SenoneOf(span.Triphone, span.State));
            start = end;
        }

        return senones;
    }
}
