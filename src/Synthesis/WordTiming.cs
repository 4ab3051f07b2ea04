using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>Finds where a phrase's words and marks fall in the audio, from the durations of its phones.</summary>
internal static class WordTiming
{
    /// <param name="firstSample">Where the phrase's audio begins.</param>
    /// <param name="phoneFrames">With the silence at each end. Empty if the phrase has no words.</param>
    /// <param name="stretch">The factor on the length of each frame.</param>
    public static IEnumerable<SpeechCue> Cues(Phrase phrase, long firstSample, int[] phoneFrames, float[] stretch)
    {
        var (phone, frame, frames) = (0, 0, 0.0);
        var start = Pass(phones: Math.Min(1, phoneFrames.Length));
        foreach (var word in phrase.Words)
        {
            foreach (var mark in word.MarksBefore)
                yield return new SpeechCue(mark.Name, isMark: true, mark.Source, start, start);
            var (phonemes, end) = (new List<SpokenPhoneme>(), start);
            foreach (var phoneme in word.Phonemes)
            {
                var next = Pass(phones: 1);
                phonemes.Add(new SpokenPhoneme(phoneme.ToString(), end, next));
                end = next;
            }

            yield return new SpeechCue(word.Spelling, isMark: false, word.Source, start, end) { Phonemes = phonemes };
            start = end;
        }

        foreach (var mark in phrase.MarksAfter)
            yield return new SpeechCue(mark.Name, isMark: true, mark.Source, start, start);

        long Pass(int phones)
        {
            for (var last = phone + phones; phone < last; phone++)
            {
                for (var end = frame + phoneFrames[phone]; frame < end; frame++)
                    frames += stretch[frame];
            }

            return firstSample + (long)(frames * PitchTrack.Shift);
        }
    }
}
