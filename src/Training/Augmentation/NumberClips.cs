using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// The names of numbers, cut out of the training speech. Commands are full of them, in any order and with no context to help,
/// yet most are rare in read text.
/// </summary>
internal sealed class NumberClips
{
    private const int Digits = 10;

    /// <summary>A word with fewer examples than this would only be learned by heart.</summary>
    private const int MinExamples = 12;

    /// <summary>Faster than this, a word is too reduced to stand alone.</summary>
    private const int MinFramesPerPhone = 7;

    private readonly Clip[][] byWord;
    private readonly float[] weights;

    public NumberClips(IEnumerable<AlignedRecording> recordings)
    {
        string[] names = [.. NumberWords.Small, .. NumberWords.Tens, .. NumberWords.Scales.Select(scale => scale.Name)];
        var found = recordings.SelectMany(WordsOf)
            .Where(word => names.Contains(word.Text) && word.Clip.Phones.Average(phone => phone.Frames) >= MinFramesPerPhone)
            .GroupBy(word => word.Text, word => word.Clip)
            .Where(clips => clips.Count() >= MinExamples)
            .ToList();
        byWord = [.. found.Select(clips => clips.ToArray())];
        weights = [.. found.Select(clips => Array.IndexOf(names, clips.Key) < Digits ? 1 : 0.15f)];
    }

    public bool IsEmpty => byWord.Length == 0;

    public Clip Draw(Random random) => random.Pick(byWord[random.Weighted(weights)]).Truncated(random);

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
