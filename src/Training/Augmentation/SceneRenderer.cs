using System.Numerics.Tensors;
using MathNet.Numerics;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Performs a script with a fresh draw of voice, room, noise, microphone and line, and returns what the front end hears.
/// One for each thread.
/// </summary>
internal sealed class SceneRenderer(NoiseBank noises, Rooms rooms)
{
    private const int Bands = MelFilterBank.Bands;
    private const int FadeSamples = 80;

    private static readonly MelFilterBank[] VocalTracts =
    [
        .. Enumerable.Range(-5, 11).Select(step => new MelFilterBank(1 + 0.02 * step)),
    ];
    private static readonly float[] Hiss = SyntheticNoise.White(new Random(0), 20 * Timing.SampleRate);
    private static readonly float[][] BandLimits = [.. new[] { 3400, 3600, 3800, 3900, 4000, 5200, 7000 }.Select(SteepLowPass)];

    private readonly Convolver convolver = new(Rooms.ConvolverSize);
    private readonly MelAnalyzer analyzer = new(MelFilterBank.Standard);
    private readonly Dictionary<int, Resampler> players = [];
    private float[] noise = [];

    /// <summary>Returns the band energies of each of the script's frames.</summary>
    /// <param name="harshness">From 0 to 1: how low the signal-to-noise ratio may fall.</param>
    public float[] Render(Random random, Script script, float harshness = 1)
    {
        var audio = Speak(random, script);
        if (!rooms.IsEmpty && script.Excerpts.Count > 0 && random.Chance(script.IsNumbers ? 0.25 : 0.45))
            convolver.Apply(audio, rooms.Draw(random));
        var speechFrames = script.Senones.Count(senone => senone != SenoneTree.Silence);
        var speechPower = speechFrames == 0
            ? 1
            : TensorPrimitives.SumOfSquares<float>(audio) / (speechFrames * Timing.FrameShift);
        AddNoise(random, audio, speechPower, speechFrames == 0, harshness);

        // Numbers are what comes over a radio or a telephone most.
        Transmit(random, audio, narrow: random.Chance(script.IsNumbers ? 0.6 : 0.22));

        analyzer.Filters = random.Chance(0.6) ? random.Pick(VocalTracts) : MelFilterBank.Standard;
        var energies = analyzer.Analyze(audio);
        Colour(random, energies);
        MaskBands(random, energies);
        return energies;
    }

    /// <summary>The same in a dry room, with a good microphone and little or no noise.</summary>
    public float[] RenderMildly(Random random, Script script)
    {
        var audio = Speak(random, script);
        Array.Resize(ref noise, audio.Length);
        noises.Draw(random, noise);
        var gain = Decibels.ToAmplitude(-Decibels.Level(noise) - random.Between(15, 60));
        TensorPrimitives.MultiplyAdd<float>(noise, gain, audio, audio);
        analyzer.Filters = random.Chance(0.3) ? random.Pick(VocalTracts) : MelFilterBank.Standard;
        return analyzer.Analyze(audio);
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

    /// <summary>A microphone's smooth ups and downs, and the tilt of a softer or a louder voice.</summary>
    private static void Colour(Random random, float[] energies)
    {
        var strength = random.Between(0, 4.5);
        float[] ripples = [.. Enumerable.Range(1, 6).Select(k => strength * random.Gaussian() / MathF.Pow(k, 0.7f))];
        float[] gains =
        [
            .. Enumerable.Range(0, Bands)
                .Select(band =>
                    ripples.Select((decibels, k) => decibels * MathF.Cos(MathF.PI * (k + 1) * (band + 0.5f) / Bands)).Sum())
                .Select(decibels => Decibels.ToAmplitude(2 * decibels)),
        ];
        for (var at = 0; at < energies.Length; at += Bands)
            TensorPrimitives.Multiply<float>(energies.AsSpan(at, Bands), gains, energies.AsSpan(at, Bands));
    }

    /// <summary>Now and then wipes out the detail of a few bands, so that no one band is relied on.</summary>
    private static void MaskBands(Random random, float[] energies)
    {
        const int FramesPerMask = 100;
        for (var start = 0; start < energies.Length; start += FramesPerMask * Bands)
        {
            if (!random.Chance(0.3))
                continue;
            var width = random.Next(3, 9);
            var first = random.Next(Bands - width);
            for (var at = start + first; at < Math.Min(energies.Length, start + FramesPerMask * Bands); at += Bands)
            {
                var ratio = MathF.Pow((energies[at + width] + 1e-20f) / (energies[at] + 1e-20f), 1f / width);
                for (var band = 1; band < width; band++)
                    energies[at + band] = energies[at + band - 1] * ratio;
            }
        }
    }

    /// <summary>Silences the ends of a phrase, as far as they are some decibels below its peak. Soft consonants go too.</summary>
    private static void Squelch(float[] phrase, float decibels)
    {
        float[] levels = [.. phrase.Chunk(Timing.FrameShift).Select(frame => Decibels.Level(frame))];
        var threshold = levels.Max() - decibels;
        phrase.AsSpan(0, Array.FindIndex(levels, level => level >= threshold) * Timing.FrameShift).Clear();
        phrase.AsSpan(Math.Min(phrase.Length, (Array.FindLastIndex(levels, level => level >= threshold) + 1) * Timing.FrameShift))
            .Clear();
    }

    private float[] Speak(Random random, Script script)
    {
        var length = (script.Senones.Length - 1) * Timing.FrameShift + Timing.FrameLength;
        var track = new float[length * script.SpeedPercent / 100];

        // Behind a squelch or a noise gate, the hiss comes and goes with the words.
        var gatedHiss = random.Chance(0.2) ? Decibels.ToAmplitude(-random.Between(15, 40)) : 0;
        var isSquelched = random.Chance(script.IsNumbers ? 0.45 : 0.08);
        var isRelayed = script.IsNumbers && random.Chance(0.3);
        foreach (var excerpt in script.Excerpts)
        {
            var (from, at) = ((int)Timing.FirstSampleOf(excerpt.FirstFrame), (int)Timing.FirstSampleOf(excerpt.At));
            var phrase = SyntheticNoise.Normalized(excerpt.Recording.ToFloats(from, from + excerpt.Frames * Timing.FrameShift));
            if ((isSquelched || isRelayed) && random.Chance(0.6))
                convolver.Apply(phrase, random.Pick(BandLimits));
            NoiseBank.AddLooped(Hiss, random.Next(Hiss.Length), gatedHiss, phrase);
            if (isSquelched)
                Squelch(phrase, random.Between(10, 32));
            for (var i = 0; i < FadeSamples; i++)
            {
                phrase[i] *= (float)i / FadeSamples;
                phrase[^(i + 1)] *= (float)i / FadeSamples;
            }

            var heard = phrase.AsSpan(0, Math.Clamp(track.Length - at, 0, phrase.Length));
            TensorPrimitives.Multiply<float>(
                heard, Decibels.ToAmplitude(2.5f * random.Gaussian()), track.AsSpan(Math.Min(at, track.Length)));
        }

        if (!players.TryGetValue(script.SpeedPercent, out var player))
            players[script.SpeedPercent] = player = new Resampler(script.SpeedPercent, 100);
        var audio = player.Convert(track);
        Array.Resize(ref audio, length);
        return audio;
    }

    private void AddNoise(Random random, float[] audio, float speechPower, bool alone, float harshness)
    {
        if (random.Chance(0.85))
            NoiseBank.AddLooped(
                Hiss, random.Next(Hiss.Length), MathF.Sqrt(speechPower) * Decibels.ToAmplitude(-random.Between(35, 75)), audio);
        if (!alone && random.Chance(0.1))
            return;

        Array.Resize(ref noise, audio.Length);
        noises.Draw(random, noise);
        var ratio = random.Chance(0.12) ? random.Between(20, 45) : random.Between(float.Lerp(15, -5, harshness), 20);
        var gain = MathF.Sqrt(speechPower / (Decibels.MeanPower(noise) + 1e-12f)) * Decibels.ToAmplitude(-ratio);

        // Some noise starts or stops suddenly.
        var start = random.Chance(0.12) ? random.Next(audio.Length / 2) : 0;
        var end = random.Chance(0.1) ? random.Next(start, audio.Length) : audio.Length;
        TensorPrimitives.MultiplyAdd<float>(noise.AsSpan(start..end), gain, audio.AsSpan(start..end), audio.AsSpan(start..end));
    }

    private void Transmit(Random random, float[] audio, bool narrow)
    {
        if (random.Chance(0.08))
        {
            var limit = Math.Abs(TensorPrimitives.MaxMagnitude<float>(audio)) * random.LogBetween(0.03, 0.6);
            TensorPrimitives.Clamp<float>(audio, -limit, limit, audio);
        }

        if (narrow)
            convolver.Apply(audio, random.Pick(BandLimits));
        for (var stages = random.Chance(narrow ? 0.6 : 0.15) ? random.Next(1, 3) : 0; stages > 0; stages--)
            Biquad.HighPass(random.Between(100, 350)).Apply(audio);
        if (narrow && random.Chance(0.5))
            NoiseBank.AddLooped(
                Hiss, random.Next(Hiss.Length), Decibels.ToAmplitude(Decibels.Level(audio) - random.Between(35, 70)), audio);
    }
}
