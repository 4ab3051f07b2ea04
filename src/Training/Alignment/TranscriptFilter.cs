using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Cuts the doubtful words out of recordings that a model transcribed, by their goodness of pronunciation (Witt and Young 2000).
/// Nearly half of such sentences have a wrong word, so dropping whole ones would lose the hardest voices first.
/// </summary>
internal sealed class TranscriptFilter(AcousticModel teacher)
{
    /// <summary>
    /// A word is doubtful if the mean log-posterior of its phones is below this. That holds for 1% of right words in
    /// crowd-sourced speech, and for 78% of words that were swapped for others.
    /// </summary>
    private const float MinGoodness = -3;

    /// <summary>A pause with so many frames of speech hides a word that the transcript lacks.</summary>
    private const int MaxSpeechFramesInPause = 12;
    private const int MinWords = 3;

    /// <summary>The stretches of a recording between its doubtful words.</summary>
    public IEnumerable<AlignedRecording> TrustedParts(AlignedRecording item)
    {
        var scores = new NetworkScores(teacher.FrontEnd.Network, item.Recording.ToFloats());
        List<List<AlignedWord>> runs = [[]];
        var previousEnd = 0;
        foreach (var word in item.Words())
        {
            var isTrusted = Goodness(word, scores) >= MinGoodness;
            if (!isTrusted || HidesSpeech(previousEnd, word.Start, scores))
                runs.Add([]);
            if (isTrusted)
                runs[^1].Add(word);
            previousEnd = word.End;
        }

        return runs.Where(run => run.Count >= MinWords).Select(run => Cut(item, run, scores));
    }

    /// <summary>A phone counts by its best frame, since the network's timing is coarse.</summary>
    private float Goodness(AlignedWord word, NetworkScores scores)
    {
        var (start, sum) = (word.Start, 0f);
        foreach (var phone in word.Phones)
        {
            sum += MathF.Log(1e-6f + Enumerable.Range(start, phone.Frames).Max(frame => Posterior(phone.Phone, frame, scores)));
            start += phone.Frames;
        }

        return sum / word.Phones.Length;
    }

    private bool HidesSpeech(int start, int end, NetworkScores scores) =>
        Enumerable.Range(start, end - start)
            .Count(frame => Posterior(Phone.Silence, frame, scores) < 0.1f) > MaxSpeechFramesInPause;

    private float Posterior(Phone phone, int frame, NetworkScores scores) =>
        scores.Posterior(frame, teacher.Tree.SenonesOf(phone), teacher.Bigram.Priors);

    /// <summary>Some words as a recording of their own, with the pauses beside them if those are silent.</summary>
    private AlignedRecording Cut(AlignedRecording item, List<AlignedWord> words, NetworkScores scores)
    {
        var (phones, first, start) = (new List<AlignedPhone>(), int.MaxValue, 0);
        foreach (var phone in item.Alignment.Phones)
        {
            var end = start + phone.Frames;
            var isInside = start >= words[0].Start && end <= words[^1].End;
            var isBeside = phone.Phone == Phone.Silence && (end == words[0].Start || start == words[^1].End);
            if (isInside || (isBeside && !HidesSpeech(start, end, scores)))
            {
                phones.Add(phone);
                first = Math.Min(first, start);
            }

            start = end;
        }

        var (recording, alignment) = (item.Recording, new Alignment([.. phones]));
        var part = recording with
        {
            Utterance = recording.Utterance with { Text = string.Join(' ', words.Select(word => word.Text)) },
            Samples = recording.Samples
                .AsSpan(first * Timing.FrameShift, (alignment.Frames - 1) * Timing.FrameShift + Timing.FrameLength).ToArray(),
        };
        return new AlignedRecording(part, alignment);
    }
}
