using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Some phones of a recording, from one of its frames on.</summary>
internal sealed record Clip(Recording Recording, int FirstFrame, AlignedPhone[] Phones);

/// <summary>
/// The names of numbers, cut out of the training speech. Commands are full of them, in any order and with no context to help,
/// yet most are rare in read text.
/// </summary>
internal sealed class NumberClips
{
    private const int Digits = 10;

    /// <summary>A word with fewer examples than this would only be learned by heart.</summary>
    private const int MinExamples = 12;

    /// <summary>In frames for each phone. Faster than this, a word is too reduced to stand alone.</summary>
    private const int MinPhones = 7;

    private readonly Clip[][] byWord;
    private readonly float[] weights;

    public NumberClips(IEnumerable<AlignedRecording> recordings)
    {
        string[] names = [.. NumberWords.Small, .. NumberWords.Tens, .. NumberWords.Scales.Select(scale => scale.Name)];
        var found = recordings.SelectMany(WordsOf)
            .Where(word => names.Contains(word.Text) && word.Clip.Phones.Average(phone => phone.Frames) >= MinPhones)
            .GroupBy(word => word.Text, word => word.Clip)
            .Where(clips => clips.Count() >= MinExamples)
            .ToList();
        byWord = [.. found.Select(clips => clips.ToArray())];
        weights = [.. found.Select(clips => Array.IndexOf(names, clips.Key) < Digits ? 1 : 0.15f)];
    }

    public bool IsEmpty => byWord.Length == 0;

    /// <summary>Some lose part of a first or last consonant, as they do to a squelch or a late push of the button.</summary>
    public Clip Draw(Random random)
    {
        var (recording, first, whole) = random.Pick(byWord[random.Weighted(weights)]);
        AlignedPhone[] phones = [Shorten(whole[0], random), .. whole[1..^1], Shorten(whole[^1], random)];
        return new Clip(recording, first + whole[0].Frames - phones[0].Frames, phones);
    }

    private static AlignedPhone Shorten(AlignedPhone phone, Random random)
    {
        if (phone.Phone.IsVowel() || random.Chance(0.65))
            return phone;
        var frames = random.Next(SenoneTree.StatesPerPhone, Math.Max(SenoneTree.StatesPerPhone, phone.Frames / 2) + 1);
        return phone with { First = frames / 3, Second = (frames + 2) / 3, Third = (frames + 1) / 3 };
    }

    private static IEnumerable<(string Text, Clip Clip)> WordsOf(AlignedRecording item)
    {
        var (words, phones) = (new Queue<string>(item.Recording.Utterance.Words), item.Alignment.Phones);
        var (frame, start, startFrame) = (0, 0, 0);
        foreach (var (i, phone) in phones.Index())
        {
            if (phone.Position.StartsWord())
                (start, startFrame) = (i, frame);
            frame += phone.Frames;
            if (phone.Phone != Phone.Silence && phone.Position.EndsWord())
                yield return (words.Dequeue(), new Clip(item.Recording, startFrame, phones[start..(i + 1)]));
        }
    }
}
