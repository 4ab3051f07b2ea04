using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Sums up how hard someone is speaking. All of it is ratios, so the level does not matter, and all of it is from voiced
/// sound below 4 kHz, where languages, codecs and rooms differ least.
/// </summary>
internal static class VocalEffortFeatures
{
    public const int Count = 9;

    /// <summary>A tenth of a second.</summary>
    public const int MinVoicedFrames = 20;

    private const int FftSize = 1024;
    private const int FrameLength = 512;
    private const int FrameStep = 2;

    private static readonly float[] EdgesHertz = [80, 400, 1000, 2000, 4000];

    /// <summary>Returns null if there is too little voice to judge.</summary>
    public static float[]? Of(float[] samples, PitchTrack pitch)
    {
        if (pitch.VoicedFrames < MinVoicedFrames)
            return null;

        var frames = Measure(samples, pitch);
        var levels = frames.Select(frame => frame.Level).ToList();
        var middle = Quantile(levels, 0.5f);
        var loudFrames = frames.FindAll(frame => frame.Level >= middle);
        var pitches = frames.Select(frame => frame.LogF0).ToList();
        return
        [
            Quantile([.. loudFrames.Select(frame => frame.LogF0)], 0.5f),
            MathF.Log(0.05f + Quantile(pitches, 0.85f) - Quantile(pitches, 0.15f)),
            Quantile(levels, 0.95f) - Quantile(levels, 0.3f),
            loudFrames.Average(frame => frame.FirstHarmonic),
            .. Enumerable.Range(0, EdgesHertz.Length - 1).Select(band => loudFrames.Average(frame => frame.Bands[band])),
            Quantile([.. loudFrames.Select(frame => frame.Bands[^1])], 0.9f),
        ];
    }

    private static float Quantile(List<float> values, float share) => values.Order().ElementAt((int)(share * (values.Count - 1)));

    private static List<VoicedFrame> Measure(float[] samples, PitchTrack pitch)
    {
        var fft = new RealFft(FftSize);
        var (frame, power) = (new float[FrameLength], new float[fft.Bins]);
        var frames = new List<VoicedFrame>();
        foreach (var t in Enumerable.Range(0, pitch.Frames).Where(t => pitch.Hertz[t] > 0).Where((_, i) => i % FrameStep == 0))
        {
            samples.CopyPadded(t * PitchTrack.Shift - FrameLength / 2, frame);
            TensorPrimitives.Multiply<float>(frame, Taper.Hann(FrameLength), frame);
            fft.Forward(frame);
            fft.Power(power);
            var level = LevelBetween(EdgesHertz[0], EdgesHertz[^1]);
            frames.Add(new VoicedFrame(
                MathF.Log(pitch.Hertz[t]),
                level,
                LevelBetween(0.5f * pitch.Hertz[t], 1.5f * pitch.Hertz[t]) - level,
                [.. EdgesHertz.Zip(EdgesHertz[1..], (low, high) => LevelBetween(low, high) - level)]));
        }

        return frames;

        float LevelBetween(float low, float high) =>
            Decibels.FromPower(
                TensorPrimitives.Sum<float>(
                    power.AsSpan((int)(low * FftSize / Timing.SampleRate)..(int)(high * FftSize / Timing.SampleRate))));
    }

    /// <summary>The first harmonic and the bands are in decibels under the level.</summary>
    private sealed record VoicedFrame(float LogF0, float Level, float FirstHarmonic, float[] Bands);
}
