using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Restyles some of the training speech, so that the recogniser has heard voices under strain.</summary>
internal static class StressedCopies
{
    /// <summary>One recording in this many is copied. Short ones are the most like what people shout.</summary>
    private const int Interval = 6, ShortInterval = 2;
    private const double MaxShortSeconds = 2;
    private const double AngryShare = 0.6;

    /// <summary>A little past the average angry speaker, which about doubles the pitch.</summary>
    private const float MaxIntensity = 1.2f;
    private const float MaxFormantShift = 1.18f;

    /// <summary>Makes the copies, or reads them from the work folder if they were made of these recordings before.</summary>
    public static AlignedRecording[] Of(IReadOnlyList<AlignedRecording> recordings, string workName, TrainingMonitor monitor)
    {
        int[] chosen =
        [
            .. Enumerable.Range(0, recordings.Count)
                .Where(i => i % (recordings[i].Recording.Seconds < MaxShortSeconds ? ShortInterval : Interval) == 0),
        ];
        var originals = Recording.Fingerprint(chosen.Select(i => recordings[i].Recording.Utterance));
        var cache = $"{workName}-{originals}-{StyleSet.Learned.Fingerprint}.stressed";
        if (File.Exists(cache))
        {
            using var reader = new BinaryReader(InputFile.Open(cache));
            return Array.ConvertAll(chosen, i => Read(reader, recordings[i].Recording));
        }

        var copies = monitor.Map("Restyling speech", chosen, i => Copy(recordings[i], i));
        AtomicFile.Write(cache, stream => Write(new BinaryWriter(stream), copies));
        return copies;
    }

    private static AlignedRecording Read(BinaryReader reader, Recording original) =>
        new(InOtherVoice(original, reader.ReadArray<short>()), new Alignment(reader.ReadArray<AlignedPhone>()));

    /// <summary>A copy counts as another speaker's, so that it is not spliced to the calm voice.</summary>
    private static Recording InOtherVoice(Recording original, short[] samples) => original with
    {
        Samples = samples,
        Utterance = original.Utterance with { Speaker = $"{original.Utterance.Speaker}, stressed" },
    };

    private static void Write(BinaryWriter writer, AlignedRecording[] copies)
    {
        foreach (var (recording, alignment) in copies)
        {
            writer.WriteArray(recording.Samples);
            writer.WriteArray(alignment.Phones);
        }
    }

    private static AlignedRecording Copy(AlignedRecording original, int seed)
    {
        var random = RandomDraws.Numbered(-seed);
        var style = random.Chance(AngryShare) ? SpeakingStyle.Angry : random.Pick(StyleSet.Stressed);
        var restyler = new Restyler(StyleSet.Learned, style, seed)
        {
            Intensity = random.Between(0.6, MaxIntensity),
            FormantShift = random.Between(1, MaxFormantShift),
            Draws = 1,
        };
        var (samples, changes) = restyler.Restyle(original.Recording.ToFloats());
        var alignment = Stretch(original.Alignment, changes.Stretch);
        Array.Resize(ref samples, alignment.Frames * Timing.FrameShift + Timing.FrameLength);
        return new AlignedRecording(InOtherVoice(original.Recording, Recording.ToFullScale(samples)), alignment);
    }

    /// <summary>Moves every state's end to where the stretching has put it.</summary>
    private static Alignment Stretch(Alignment alignment, float[] stretch)
    {
        const int PerFrame = Timing.FrameShift / PitchTrack.Shift;
        var offset = (int)Timing.FirstSampleOf(0) / PitchTrack.Shift;
        var (source, time, placed) = (0, 0.0, 0);
        return new Alignment(
        [
            .. alignment.Phones.Select(
                phone => phone with { First = Take(phone.First), Second = Take(phone.Second), Third = Take(phone.Third) }),
        ]);

        int Take(int frames)
        {
            for (var end = source + frames * PerFrame; source < end; source++)
                time += stretch[Math.Min(source + offset, stretch.Length - 1)] / PerFrame;
            var taken = frames == 0 ? 0 : Math.Max(1, (int)Math.Round(time) - placed);
            placed += taken;
            return taken;
        }
    }
}
