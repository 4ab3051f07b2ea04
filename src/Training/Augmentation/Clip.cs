using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Some phones of a recording, from one of its frames on.</summary>
internal sealed record Clip(AlignedRecording Source, int FirstFrame, AlignedPhone[] Phones)
{
    public const int MaxKeptSilenceFrames = 30;

    public int Frames => Phones.Sum(phone => phone.Frames);

    /// <summary>Its words, in its own frames.</summary>
    public IEnumerable<AlignedWord> Words() => Source.Words()
        .Select(word => word with { Start = word.Start - FirstFrame, End = word.End - FirstFrame })
        .Where(word => word.End > 0 && word.Start < Frames);

    /// <summary>A clip of new audio in a recording's voice. It has no words.</summary>
    /// <param name="samples">Those at the centres of the phones' frames.</param>
    public static Clip OfSamples(Recording voice, float[] samples, AlignedPhone[] phones)
    {
        var margin = new float[Timing.FirstSampleOf(0)];
        var recording = voice with { Samples = Recording.ToFullScale([.. margin, .. samples, .. margin]) };
        return new Clip(new AlignedRecording(recording, new Alignment([])), 0, phones);
    }

    /// <summary>Picks whole words, mostly from one pause to another, with a little of the pause on each side.</summary>
    /// <param name="cutShare">How often an end is cut between two words that have no pause between them.</param>
    public static Clip Phrase(
        Random random, AlignedRecording item, float minFrames = 60, float maxFrames = 450, double cutShare = 0.15)
    {
        var all = item.Alignment.Phones;
        var spoken = Enumerable.Range(0, all.Length).Where(i => all[i].Phone != Phone.Silence).ToList();
        var afterPause = random.Chance(1 - cutShare);
        var first = random.Pick([.. spoken.Where(i => afterPause ? IsPause(i - 1) : all[i].Position.StartsWord())]);

        var (wanted, toPause) = (random.Between(minFrames, maxFrames), random.Chance(1 - cutShare));
        var last = first;
        for (var frames = 0; last < spoken[^1]; last++)
        {
            frames += all[last].Frames;
            if (frames > wanted && all[last].Phone != Phone.Silence
                && (toPause ? IsPause(last + 1) : all[last].Position.EndsWord()))
                break;
        }

        var (before, after) = (KeptSilence(first - 1), KeptSilence(last + 1));
        return new Clip(
            item,
            all.Take(first).Sum(phone => phone.Frames) - before,
            [AlignedPhone.Silence(before), .. all[first..(last + 1)], AlignedPhone.Silence(after)]);

        bool IsPause(int index) => index < 0 || index >= all.Length || all[index].Phone == Phone.Silence;

        int KeptSilence(int index) =>
            index >= 0 && index < all.Length && IsPause(index) ? Math.Min(all[index].Frames, MaxKeptSilenceFrames) : 0;
    }

    /// <summary>In two, after some of its words.</summary>
    public (Clip Head, Clip Tail) Split(int words)
    {
        var count = 1 + Enumerable.Range(0, Phones.Length)
            .Where(i => Phones[i].Phone != Phone.Silence && Phones[i].Position.EndsWord()).ElementAt(words - 1);
        var head = this with { Phones = Phones[..count] };
        return (head, new Clip(Source, FirstFrame + head.Frames, Phones[count..]));
    }

    /// <summary>
    /// Without the pauses at its ends, and at times without part of a first or last consonant, as a squelch or a late push of
    /// the talk button leaves it.
    /// </summary>
    public Clip Truncated(Random random)
    {
        var first = Array.FindIndex(Phones, phone => phone.Phone != Phone.Silence);
        var kept = Phones[first..(Array.FindLastIndex(Phones, phone => phone.Phone != Phone.Silence) + 1)];
        var firstEnd = FirstFrame + Phones.Take(first + 1).Sum(phone => phone.Frames);
        kept[0] = Shortened(kept[0], random);
        var start = firstEnd - kept[0].Frames;
        kept[^1] = Shortened(kept[^1], random);
        return new Clip(Source, start, kept);
    }

    private static AlignedPhone Shortened(AlignedPhone phone, Random random)
    {
        if (phone.Phone.IsVowel() || random.Chance(0.65))
            return phone;
        var frames = random.Next(SenoneTree.StatesPerPhone, Math.Max(SenoneTree.StatesPerPhone, phone.Frames / 2) + 1);
        return phone with { First = frames / 3, Second = (frames + 2) / 3, Third = (frames + 1) / 3 };
    }
}
