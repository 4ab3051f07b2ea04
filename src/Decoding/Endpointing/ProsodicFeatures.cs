using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// How the speech before a pause ended: its tempo, final lengthening, and the fall of its energy and pitch. Each is measured
/// against the 2 s before the pause, so none depends on the voice or the gain.
/// </summary>
internal static class ProsodicFeatures
{
    public const int Count = 19;

    /// <summary>The place of the feature that tells how long the speech has been.</summary>
    public const int LogLength = 10;

    public const int ContextFrames = 200;

    /// <summary>So many frames of the pause are measured too. The shortest wait and the look-ahead give them.</summary>
    public const int PauseFrames = 12;

    private const int FadeFrames = 30;
    private const int RecentFrames = 100;
    private const float MinPeakDecibels = -25, MinFadeDecibels = -45;
    private const int FinalPitchFrames = 5;
    private const int MinVoicedFrames = 8;

    /// <summary>A pitch farther from the median than this is taken for an octave error.</summary>
    private const float MaxSemitones = 9;

    /// <param name="phones">In order and without silences. There must be one; only those of the last 2 s count.</param>
    public static void Measure(ReadOnlySpan<PhoneSegment> phones, ProsodyHistory history, Span<float> features)
    {
        var start = phones[^1].End - ContextFrames;
        while (phones.Length > 1 && phones[0].Start < start)
            phones = phones[1..];
        var rhyme = phones[LastVowelOf(phones)..];

        var levels = Levels(phones[0].Start, phones[^1].End, history, stackalloc float[ContextFrames + PauseFrames]);
        var speech = levels[..^PauseFrames];
        var contour = ContourOf(phones, history, stackalloc float[ContextFrames]);
        var (pitch, rank) = FinalPitch(contour);
        ReadOnlySpan<float> measured =
        [
            MathF.Log(MeanFrames(phones)),
            MathF.Log(MeanFrames(rhyme) / MeanFrames(phones)),
            RecentPauseShare(phones),
            Math.Max(TensorPrimitives.Max(Last(speech, rhyme[^1].End - rhyme[0].Start)), MinPeakDecibels),
            Math.Max(TensorPrimitives.Average(Last(speech, FadeFrames)), MinFadeDecibels),
            pitch,
            rank,
            Math.Abs(pitch),
            contour.Length < MinVoicedFrames ? 0 : pitch - Median(Last(contour, 3 * FinalPitchFrames)[..FinalPitchFrames]),
            Scaling.Log(contour.Length, MinVoicedFrames),
            MathF.Log(speech.Length),
            MathF.Log(MeanFrames(rhyme[..1])),
            MathF.Log(MeanFrames(rhyme[^1..])),
            Scaling.Flag(rhyme.Length == 1),
            Scaling.Flag(rhyme[^1].Phone.IsVoiced()),
            Scaling.Flag(rhyme[0].Phone is Phone.AX or Phone.IH),
            Math.Max(TensorPrimitives.Average(Last(speech, PauseFrames / 2)), MinFadeDecibels),
            Math.Max(TensorPrimitives.Average<float>(levels[^PauseFrames..^(PauseFrames / 2)]), MinFadeDecibels),
            Math.Max(TensorPrimitives.Average(Last(levels, PauseFrames / 2)), MinFadeDecibels),
        ];
        measured.CopyTo(features);
    }

    private static int LastVowelOf(ReadOnlySpan<PhoneSegment> phones)
    {
        var last = phones.Length - 1;
        while (last > 0 && !phones[last].Phone.IsVowel())
            last--;
        return last;
    }

    private static float MeanFrames(ReadOnlySpan<PhoneSegment> phones)
    {
        var frames = 0f;
        foreach (var phone in phones)
            frames += phone.End - phone.Start;
        return frames / phones.Length;
    }

    /// <summary>Someone who has just paused between words is likely to be doing so again.</summary>
    private static float RecentPauseShare(ReadOnlySpan<PhoneSegment> phones)
    {
        var frames = 0f;
        for (var i = 1; i < phones.Length; i++)
            frames += Math.Max(0, phones[i].Start - Math.Max(phones[i - 1].End, phones[^1].End - RecentFrames));
        return frames / RecentFrames;
    }

    /// <summary>Of the speech and then of the pause, in decibels over the loudest frame.</summary>
    private static Span<float> Levels(long start, long end, ProsodyHistory history, Span<float> buffer)
    {
        var levels = buffer[..(int)Math.Min(end - start + PauseFrames, buffer.Length)];
        for (var i = 0; i < levels.Length; i++)
            levels[i] = history.LevelAt(Math.Min(end + PauseFrames - levels.Length + i, history.Frames - 1));
        TensorPrimitives.Subtract(levels, TensorPrimitives.Max<float>(levels), levels);
        return levels;
    }

    /// <summary>The last pitch in semitones over the median, and the share of the contour below it, less a half.</summary>
    private static (float Semitones, float Rank) FinalPitch(ReadOnlySpan<float> contour)
    {
        if (contour.Length < MinVoicedFrames)
            return (0, 0);
        var final = Median(Last(contour, FinalPitchFrames));
        var below = 0f;
        foreach (var semitones in contour)
            below += semitones < final ? 1 : 0;
        return (final, below / contour.Length - 0.5f);
    }

    /// <summary>The pitch of the vowels' voiced frames, in semitones over its median.</summary>
    private static Span<float> ContourOf(ReadOnlySpan<PhoneSegment> phones, ProsodyHistory history, Span<float> contour)
    {
        var voiced = 0;
        foreach (var (phone, start, end) in phones)
        {
            for (var frame = start; frame < end && phone.IsVowel() && voiced < contour.Length; frame++)
            {
                if (history.HertzAt(frame) is { } hertz)
                    contour[voiced++] = 12 * MathF.Log2(hertz);
            }
        }

        var (median, kept) = (voiced == 0 ? 0 : Median(contour[..voiced]), 0);
        foreach (var semitones in contour[..voiced])
        {
            if (Math.Abs(semitones - median) < MaxSemitones)
                contour[kept++] = semitones - median;
        }

        return contour[..kept];
    }

    private static ReadOnlySpan<float> Last(ReadOnlySpan<float> values, long count) =>
        values[^(int)Math.Min(count, values.Length)..];

    private static float Median(ReadOnlySpan<float> values)
    {
        Span<float> sorted = stackalloc float[values.Length];
        values.CopyTo(sorted);
        sorted.Sort();
        return sorted[sorted.Length / 2];
    }
}
