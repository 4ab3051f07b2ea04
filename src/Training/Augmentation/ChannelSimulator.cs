using System.Numerics.Tensors;
using MathNet.Numerics;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>What a microphone, a telephone line or an airband radio does to audio, in place. One for each thread.</summary>
internal sealed class ChannelSimulator
{
    private static readonly float[] Hiss = SyntheticNoise.White(new Random(0), 20 * Timing.SampleRate);
    private static readonly float[][] TelephoneBands =
    [
        .. new[] { 3400, 3600, 3800, 3900, 4000, 5200, 7000 }.Select(SteepLowPass),
    ];
    private static readonly float[][] RadioBands = [.. new[] { 2600, 2900, 3200, 3400, 3800 }.Select(SteepLowPass)];

    private readonly Convolver convolver = new(2048);

    public static void AddHiss(Random random, float amplitude, Span<float> audio) =>
        NoiseMixer.AddLooped(Hiss, random.Next(Hiss.Length), amplitude, audio);

    /// <summary>Silences the ends of a phrase, as far as they are some decibels below its peak. Soft consonants go too.</summary>
    public static void Squelch(float[] phrase, float decibels)
    {
        float[] levels = [.. phrase.Chunk(Timing.FrameShift).Select(frame => Decibels.Level(frame))];
        var threshold = levels.Max() - decibels;
        phrase.AsSpan(0, Array.FindIndex(levels, level => level >= threshold) * Timing.FrameShift).Clear();
        phrase.AsSpan(Math.Min(phrase.Length, (Array.FindLastIndex(levels, level => level >= threshold) + 1) * Timing.FrameShift))
            .Clear();
    }

    public void LimitBand(Random random, float[] audio) => convolver.Apply(audio, random.Pick(TelephoneBands));

    public void Transmit(Random random, float[] audio, ScenePlan plan)
    {
        if (plan.Channel == ChannelKind.Radio)
        {
            TransmitByRadio(random, audio, plan.Talker);
            return;
        }

        var isNarrow = plan.Channel == ChannelKind.Telephone;
        if (random.Chance(isNarrow ? 0.25 : 0.06))
            Compress(audio, random.Between(0.2, 0.6));
        if (random.Chance(isNarrow ? 0.2 : 0.08))
            Clip(audio, random.LogBetween(0.03, 0.6));
        if (random.Chance(isNarrow ? 0.3 : 0.04))
            AddModulatedNoise(random, audio, random.Between(10, 28));
        if (isNarrow)
            LimitBand(random, audio);
        for (var stages = random.Chance(isNarrow ? 0.6 : 0.15) ? random.Next(1, 3) : 0; stages > 0; stages--)
            Biquad.HighPass(random.Between(100, 350)).Apply(audio);
        if (isNarrow && random.Chance(0.5))
            AddHiss(random, Decibels.ToAmplitude(Decibels.Level(audio) - random.Between(35, 70)), audio);
    }

    /// <summary>A windowed sinc. Its delay of 4 ms is too small to matter to the labels.</summary>
    private static float[] SteepLowPass(int hertz)
    {
        var window = Taper.Hann(129);
        return
        [
            .. window.Select((weight, i) => weight * (float)Trig.Sinc(2.0 * hertz / Timing.SampleRate * (i - window.Length / 2))),
        ];
    }

    /// <summary>Automatic gain control with a fast attack, over a range of 30 dB.</summary>
    /// <param name="strength">The share of each change of level that it takes away.</param>
    private static void Compress(float[] audio, float strength)
    {
        const int Block = 32;
        const float Release = 0.97f;
        var mean = Decibels.MeanPower(audio) + 1e-12f;
        var (envelope, gain) = (mean, 1f);
        for (var at = 0; at + Block <= audio.Length; at += Block)
        {
            var block = audio.AsSpan(at, Block);
            envelope = Math.Max(Math.Max(Decibels.MeanPower(block), Release * envelope), mean / 200);
            var step = (MathF.Pow(envelope / mean, -strength / 2) - gain) / Block;
            foreach (ref var sample in block)
                sample *= gain += step;
        }
    }

    private static void Clip(float[] audio, float shareOfPeak)
    {
        var limit = Math.Abs(TensorPrimitives.MaxMagnitude<float>(audio)) * shareOfPeak;
        TensorPrimitives.Clamp<float>(audio, -limit, limit, audio);
    }

    /// <summary>The modulated noise reference unit of ITU-T P.810, which stands for a waveform codec's error.</summary>
    private static void AddModulatedNoise(Random random, float[] audio, float ratioDecibels)
    {
        var factors = new float[audio.Length];
        AddHiss(random, Decibels.ToAmplitude(-ratioDecibels), factors);
        TensorPrimitives.MultiplyAdd<float>(audio, factors, audio, audio);
    }

    /// <summary>
    /// The carrier is on only around each phrase. It starts with a click, and ends with the squelch's tail of hiss.
    /// </summary>
    private static void Key(Random random, float[] audio, SpeechTrack talker)
    {
        var level = Decibels.ToAmplitude(Decibels.Level(audio));
        var keyedOff = 0;
        foreach (var (clip, at) in talker.Excerpts)
        {
            var keyedOn = Math.Max(keyedOff, SampleAt(at - random.Next(12)));
            audio.AsSpan(keyedOff..keyedOn).Clear();
            AddBurst(keyedOn, random.Next(8, 120), level * random.LogBetween(0.5, 5));
            keyedOff = Math.Max(keyedOn, SampleAt(at + clip.Frames + random.Next(1, 12)));
            var tail = random.Chance(0.5) ? random.Next(200, 1600) : random.Next(8, 120);
            AddBurst(keyedOff, tail, level * random.LogBetween(0.2, 1.5));
            keyedOff = Math.Min(audio.Length, keyedOff + tail);
        }

        int SampleAt(int frame) => Math.Clamp((int)(Timing.FirstSampleOf(frame) / talker.Rate), 0, audio.Length);

        void AddBurst(int start, int length, float amplitude) =>
            AddHiss(random, amplitude, audio.AsSpan(start, Math.Min(length, audio.Length - start)));
    }

    private void TransmitByRadio(Random random, float[] audio, SpeechTrack talker)
    {
        Biquad.HighPass(random.Between(200, 500)).Apply(audio);
        Biquad.Peak(random.LogBetween(700, 2800), random.Between(0.6, 2), random.Between(0, 12)).Apply(audio);
        Compress(audio, random.Between(0.2, 0.8));
        Clip(audio, random.LogBetween(0.08, 0.8));
        AddHiss(random, Decibels.ToAmplitude(Decibels.Level(audio) - random.Between(6, 35)), audio);
        if (random.Chance(0.6))
            Key(random, audio, talker);
        Biquad.HighPass(random.Between(250, 400)).Apply(audio);
        convolver.Apply(audio, random.Pick(RadioBands));
        if (random.Chance(0.6))
            AddHiss(random, Decibels.ToAmplitude(Decibels.Level(audio) - random.Between(35, 70)), audio);
    }
}
