using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Every example of some words, cut out of the training speech. Commands are full of numbers and letters, in any order and with
/// no context to help, yet most of them are rare in read text.
/// </summary>
internal sealed class WordClips
{
    /// <summary>A word with fewer examples than this would only be learned by heart.</summary>
    private const int MinExamples = 5;

    /// <summary>A word is drawn as often as the square root of its examples, up to so many.</summary>
    private const int MaxCountedExamples = 150;

    /// <summary>Faster than this, a word is too reduced to stand alone.</summary>
    private const int MinFramesPerPhone = 7;

    private readonly Clip[][] byWord;
    private readonly float[] weights;

    private WordClips(IEnumerable<AlignedRecording> recordings, Func<AlignedWord, bool> isWanted)
    {
        byWord =
        [
            .. from item in recordings
               from word in item.Words()
               where isWanted(word) && word.Phones.Average(phone => phone.Frames) >= MinFramesPerPhone
               group new Clip(item, word.Start, word.Phones) by word.Text into clips
               where clips.Count() >= MinExamples
               select clips.ToArray(),
        ];
        weights = Array.ConvertAll(byWord, clips => MathF.Sqrt(Math.Min(MaxCountedExamples, clips.Length)));
    }

    public bool IsEmpty => byWord.Length == 0;

    public static WordClips Numbers(IEnumerable<AlignedRecording> recordings)
    {
        HashSet<string> names = [.. NumberWords.Small, .. NumberWords.Tens, .. NumberWords.Scales.Select(scale => scale.Name)];
        return new WordClips(recordings, word => names.Contains(word.Text));
    }

    /// <summary>The article "a" is not the letter.</summary>
    public static WordClips Letters(IEnumerable<AlignedRecording> recordings) =>
        new(recordings, word => word.Text is [>= 'a' and <= 'z'] && word.Phones is not [{ Phone: Phone.AX }]);

    public Clip Draw(Random random) => random.Pick(byWord[random.Weighted(weights)]).Truncated(random);
}
