using System.Numerics.Tensors;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Turns one speaker's recordings into analysed phrases, cut where the speaker paused and divided roughly into states.
/// </summary>
internal static class VoiceCorpus
{
    private const int States = ClusteredStream.StatesPerPhone;
    private const int AlignmentSenones = 400;

    /// <summary>In 10 ms frames. A shorter silence is the closure of a stop, and belongs to the phone after it.</summary>
    private const int MinPause = 7;

    /// <summary>In 5 ms frames: how much of a pause is kept at each end of a phrase.</summary>
    private const int KeptSilence = 16;

    /// <summary>Every recording's speech is brought to this level, in decibels under full scale.</summary>
    private const float SpeechLevel = -21;
    private const float RumbleHertz = 50;

    public static List<RecordedPhrase> Load(IEnumerable<string> manifests, TrainingMonitor monitor) =>
        [.. Analyze(
            Align([.. manifests.SelectMany(manifest => Recording.LoadAll(manifest, 0, cacheFolder: null, monitor))], monitor),
            monitor)];

    public static List<AlignedRecording> Align(Recording[] recordings, TrainingMonitor monitor) =>
        new Bootstrap(recordings, Transcribe, monitor).Run(AlignmentSenones).Fitting(recordings, monitor);

    public static IEnumerable<RecordedPhrase> Analyze(IReadOnlyList<AlignedRecording> recordings, TrainingMonitor monitor) =>
        monitor.Map("Analysing the speech", recordings, recording => Cut(recording).ToList()).SelectMany(phrases => phrases);

    /// <summary>The text as the synthesiser would phrase it.</summary>
    public static IEnumerable<Phrase> PhrasesOf(string text) =>
        new Phraser(Lexicon.English).Split(Term.Of(TextNormalizer.Normalize(text, Lexicon.English), new Scope(Prosody.Natural)));

    /// <summary>
    /// Analysis would smear rumble up into audible noise. The filter runs both ways, which leaves the phase of each period alone.
    /// </summary>
    public static float[] WithoutRumble(float[] samples)
    {
        float[] filtered = [.. samples];
        for (var pass = 0; pass < 2; pass++)
        {
            Biquad.HighPass(RumbleHertz).Apply(filtered);
            Array.Reverse(filtered);
        }

        return filtered;
    }

    private static PhoneGraph Transcribe(Recording recording) => new(
        WordGraph.Sentence([.. PhrasesOf(recording.Utterance.Text).SelectMany(phrase => phrase.Words).Select(word => word.Text)]),
        Lexicon.English.Pronounce);

    private static IEnumerable<RecordedPhrase> Cut(AlignedRecording item)
    {
        var words = TimeWords(item);
        var samples = WithoutRumble(item.Recording.ToFloats());
        var speech = samples.AsSpan(
            (words[0].Boundaries[0] * PitchTrack.Shift)..Math.Min(samples.Length, words[^1].Boundaries[^1] * PitchTrack.Shift));
        TensorPrimitives.Multiply<float>(samples, Decibels.ToAmplitude(SpeechLevel - Decibels.Level(speech)), samples);
        var pitch = PitchTracker.Track(samples);

        for (int first = 0, last = 0; last < words.Count; last++)
        {
            var nextStart = last + 1 < words.Count ? words[last + 1].Boundaries[0] : pitch.Frames;
            if (last + 1 < words.Count && nextStart == words[last].Boundaries[^1])
                continue;

            var run = words[first..(last + 1)];
            var previousEnd = first > 0 ? words[first - 1].Boundaries[^1] : 0;
            var before = Math.Clamp(run[0].Boundaries[0] - previousEnd, States, KeptSilence);
            var after = Math.Clamp(nextStart - run[^1].Boundaries[^1], States, KeptSilence);
            int[] boundaries =
            [
                run[0].Boundaries[0] - before,
                run[0].Boundaries[0],
                .. run.SelectMany(word => word.Boundaries.Skip(1)),
                run[^1].Boundaries[^1] + after,
            ];
            var opensSentence = first == 0 || words[first - 1].Ending != Ending.Continuation;
            yield return Excerpt(
                new Phrase([.. run.Select(word => word.Word)], run[^1].Ending, opensSentence), boundaries, samples, pitch);
            first = last + 1;
        }
    }

    private static RecordedPhrase Excerpt(Phrase phrase, int[] boundaries, float[] samples, PitchTrack pitch)
    {
        var hertz = new float[boundaries[^1] - boundaries[0]];
        var sound = new float[hertz.Length * PitchTrack.Shift];
        pitch.Hertz.CopyPadded(boundaries[0], hertz);
        samples.CopyPadded(boundaries[0] * PitchTrack.Shift, sound);
        var stateFrames = from frames in boundaries.Zip(boundaries[1..], (start, end) => end - start)
                          from state in Enumerable.Range(0, States)
                          select frames * (state + 1) / States - frames * state / States;
        return RecordedPhrase.Analyze(FullContextLabel.Of(phrase), [.. stateFrames], sound, new PitchTrack(hertz));
    }

    /// <summary>The words as the speaker pronounced them, with the boundaries of their phones in 5 ms frames.</summary>
    private static List<TimedWord> TimeWords(AlignedRecording item)
    {
        var written = new Queue<(SpokenWord Word, Ending Ending)>(
            from phrase in PhrasesOf(item.Recording.Utterance.Text)
            from word in phrase.Words.Index()
            select (word.Item, word.Index == phrase.Words.Length - 1 ? phrase.Ending : Ending.Continuation));
        var words = new List<TimedWord>();
        var (phonemes, boundaries, frame) = (new List<Phoneme>(), new List<int> { BoundaryAt(0) }, 0);
        foreach (var phone in item.Alignment.Phones)
        {
            frame += phone.Frames;
            if (phone.Phone == Phone.Silence)
            {
                boundaries[0] = words.Count == 0 || phone.Frames >= MinPause ? BoundaryAt(frame) : boundaries[0];
                continue;
            }

            phonemes.Add(phone.Phoneme);
            boundaries.Add(BoundaryAt(frame));
            if (!phone.Position.EndsWord())
                continue;
            var (word, ending) = written.Dequeue();
            words.Add(new TimedWord(word with { Phonemes = [.. phonemes] }, ending, [.. boundaries]));
            (phonemes, boundaries) = ([], [boundaries[^1]]);
        }

        return words;

        static int BoundaryAt(int frame) => (int)((Timing.FirstSampleOf(frame) + PitchTrack.Shift / 2) / PitchTrack.Shift);
    }

    private sealed record TimedWord(SpokenWord Word, Ending Ending, int[] Boundaries);
}
