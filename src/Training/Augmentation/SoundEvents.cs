using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Knocks, barks, clinks and the like, cut out of noises wherever their level jumps. Alone in a quiet room such a sound starts
/// and stops as a word does, which a network that has heard noise only as a background takes it for.
/// </summary>
internal sealed class SoundEvents
{
    private const float MinJumpDecibels = 9;
    private const int JumpFrames = 5;
    private const int MaxOnsetsPerClip = 16;
    private const int MaxEventSamples = Timing.SampleRate * 7 / 10;
    private const int FadeInSamples = 40;

    private readonly Source[][] kinds;

    /// <param name="kinds">Groups of noises, which are drawn from equally often.</param>
    public SoundEvents(IEnumerable<float[][]> kinds) => this.kinds =
    [
        .. kinds.Select(clips => Array.FindAll(Cores.Map(clips, FindOnsets), source => source.Onsets.Length > 0))
            .Where(sources => sources.Length > 0),
    ];

    /// <summary>Events with a mean power of up to 1 while they last, and silence between them.</summary>
    public float[] Draw(Random random, int length)
    {
        var track = new float[length];
        var (meanGapSeconds, source) = (random.LogBetween(0.3, 1.2), default(Source));
        for (var at = random.Next(length / 6); at < length && kinds.Length > 0;)
        {
            source = source is null || random.Chance(0.5) ? random.Pick(random.Pick(kinds)) : source;
            var sound = Cut(random, source);
            NoiseMixer.AddLooped(sound, 0, random.LogBetween(0.3, 1), track.AsSpan(at, Math.Min(sound.Length, length - at)));
            at += Timing.Samples(meanGapSeconds * random.LogBetween(0.25, 2.5));
        }

        return track;
    }

    /// <summary>One such event, in the first half.</summary>
    public float[] DrawOne(Random random, int length)
    {
        var (track, at) = (new float[length], random.Next(length / 2));
        if (kinds.Length > 0 && Cut(random, random.Pick(random.Pick(kinds))) is var sound)
            NoiseMixer.AddLooped(sound, 0, 1, track.AsSpan(at, Math.Min(sound.Length, length - at)));
        return track;
    }

    private static float[] Cut(Random random, Source source)
    {
        var start = random.Pick(source.Onsets);
        var sound = source.Clip[start..(start + (int)random.LogBetween(MaxEventSamples / 8, MaxEventSamples))];
        Biquad.Peak(random.LogBetween(200, 4000), random.LogBetween(0.5, 5), random.Between(-8, 16)).Apply(sound);
        for (var i = 0; i < sound.Length; i++)
            sound[i] *= Math.Min(Math.Min(1, (float)i / FadeInSamples), 2f * (sound.Length - i) / sound.Length);
        return SyntheticNoise.Normalized(sound);
    }

    private static Source FindOnsets(float[] clip)
    {
        var powers = new float[Math.Max(0, clip.Length - MaxEventSamples) / Timing.FrameShift];
        for (var frame = 0; frame < powers.Length; frame++)
            powers[frame] = Decibels.MeanPower(clip.AsSpan(frame * Timing.FrameShift, Timing.FrameShift));
        var onsets = Enumerable.Range(JumpFrames, Math.Max(0, powers.Length - 2 * JumpFrames))
            .Where(frame => Level(frame) - Level(frame - JumpFrames) > MinJumpDecibels)
            .OrderByDescending(Level)
            .DistinctBy(frame => frame / (4 * JumpFrames))
            .Take(MaxOnsetsPerClip);
        return new Source(clip, [.. onsets.Select(frame => (frame - 1) * Timing.FrameShift)]);

        float Level(int frame) => Decibels.FromPower(TensorPrimitives.Sum<float>(powers.AsSpan(frame, JumpFrames)));
    }

    private sealed record Source(float[] Clip, int[] Onsets);
}
