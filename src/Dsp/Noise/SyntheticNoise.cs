using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <param name="Generate">Takes the number of samples.</param>
internal sealed record NoiseKind(Func<Random, int, float[]> Generate, bool IsSteady = false);

/// <summary>Generated stand-ins for the sounds that a microphone hears besides commands. Each has a mean power of 1.</summary>
internal static class SyntheticNoise
{
    private const float Rate = Timing.SampleRate;
    private const float MaxHertz = 7600;

    /// <summary>Some stand twice, to be drawn twice as often.</summary>
    public static IReadOnlyList<NoiseKind> Kinds { get; } =
    [
        new(Coloured, IsSteady: true), new(Coloured, IsSteady: true), new(Engine, IsSteady: true), new(Engine, IsSteady: true),
        new(Wind), new(Clatter), new(Clatter), new(Household), new(Household), new(Coughs), new(Music), new(Music),
    ];

    public static float[] White(Random random, int length) =>
        Normalized([.. Enumerable.Range(0, length).Select(_ => random.Gaussian())]);

    /// <summary>Anything from a hiss to a rumble.</summary>
    public static float[] Coloured(Random random, int length)
    {
        var noise = White(random, length);
        var pole = MathF.Exp(-MathF.Tau * random.LogBetween(40, 6000) / Rate);
        for (var i = 1; i < length; i++)
            noise[i] += pole * noise[i - 1];
        for (var peaks = random.Next(4); peaks > 0; peaks--)
            Biquad.Peak(random.LogBetween(150, 6000), random.LogBetween(0.4, 4), random.Between(-12, 12)).Apply(noise);
        return Normalized(noise);
    }

    /// <summary>
    /// Steady broadband noise, as in a jet's cockpit: level up to 500 Hz and then falling by 6 dB an octave, with a whine.
    /// </summary>
    public static float[] Jet(Random random, int length)
    {
        var noise = White(random, length);
        var pole = MathF.Exp(-MathF.Tau * 500 / Rate);
        for (var i = 1; i < length; i++)
            noise[i] += pole * noise[i - 1];
        AddTone(Normalized(noise), Drift(random, length, seconds: 2, depth: 0.002f), 2700, 0.1f);
        return Normalized(noise);
    }

    /// <summary>A roar, with the harmonics of a shaft and the whine of a turbine, both drifting in speed.</summary>
    public static float[] Engine(Random random, int length)
    {
        var noise = Coloured(random, length);
        var speed = Drift(random, length, seconds: 2, depth: random.LogBetween(0.002, 0.08));
        var (shaft, strength) = (random.LogBetween(25, 220), random.LogBetween(0.1, 2));
        for (var harmonic = random.Next(4, 24); harmonic > 0; harmonic--)
            AddTone(noise, speed, shaft * harmonic, strength * random.NextSingle() / MathF.Sqrt(harmonic));
        AddTone(noise, speed, random.LogBetween(900, 6000), random.LogBetween(0.02, 0.4));

        var (beat, depth) = (random.LogBetween(4, 45), random.Chance(0.4) ? random.NextSingle() : 0);
        for (var i = 0; i < length; i++)
            noise[i] *= 1 + depth * MathF.Sin(MathF.Tau * beat * i / Rate);
        return Normalized(noise);
    }

    /// <summary>Two colours of noise that swell and fade apart.</summary>
    public static float[] Wind(Random random, int length)
    {
        var wind = new float[length];
        for (var layer = 0; layer < 2; layer++)
            TensorPrimitives.MultiplyAdd<float>(
                Coloured(random, length), Drift(random, length, random.LogBetween(0.1, 1.5), 0.7f), wind, wind);
        return Normalized(wind);
    }

    /// <summary>Knocks, clinks and scrapes.</summary>
    public static float[] Clatter(Random random, int length) => Events(random, length, random.LogBetween(0.08, 1), () =>
    {
        var strike = Burst(random, random.LogBetween(0.005, 0.2), attackSeconds: 0.001f);
        for (var modes = random.Next(6); modes > 0; modes--)
            Biquad.Peak(random.LogBetween(200, 7000), random.LogBetween(2, 60), random.Between(10, 36)).Apply(strike);
        return strike;
    });

    /// <summary>Things that ring, bounce, squeak and beep close to the microphone, with quiet between them.</summary>
    public static float[] Household(Random random, int length) => Events(random, length, random.LogBetween(0.3, 1.5), () =>
        random.Chance(0.7) ? Bounces(random) : Squeak(random));

    /// <summary>Bursts of breath and rough voice through the resonances of a throat.</summary>
    public static float[] Coughs(Random random, int length) => Events(random, length, random.LogBetween(0.4, 1.2), () =>
    {
        var cough = Burst(random, random.LogBetween(0.03, 0.15), random.LogBetween(0.004, 0.08));
        var (pitch, roughness) = (random.LogBetween(90, 450), random.NextSingle());
        for (var i = 0; i < cough.Length; i++)
            cough[i] = float.Lerp(cough[i], 4 * Math.Abs(cough[i]) * (MathF.Pow(pitch * i / Rate % 1, 6) - 1f / 7), roughness);
        foreach (var (low, high) in new[] { (300, 900), (1000, 2000), (2200, 3400) })
            Biquad.Peak(random.Between(low, high), random.Between(2, 6), random.Between(6, 18)).Apply(cough);
        Biquad.LowPass(random.LogBetween(1500, 7000)).Apply(cough);
        return cough;
    });

    /// <summary>A few instruments that play notes of one scale to a beat, perhaps with drums.</summary>
    public static float[] Music(Random random, int length)
    {
        int[] scale = [0, 2, 4, 5, 7, 9, 11, 12, 14, 16];
        var music = new float[length];
        var beat = Timing.Samples(random.LogBetween(0.12, 0.5));
        var key = random.LogBetween(55, 110);
        for (var instrument = random.Next(1, 5); instrument > 0; instrument--)
        {
            var (root, step, decay) = (key * (1 << random.Next(4)), beat * random.Next(1, 4), random.LogBetween(0.1, 3));
            var brightness = random.Between(0.4, 2);
            float[] timbre =
            [
                .. Enumerable.Range(1, 14).Select(harmonic => random.NextSingle() / MathF.Pow(harmonic, brightness)),
            ];
            var vibrato = Drift(random, step, seconds: 0.1f, depth: random.LogBetween(0.0005, 0.015));
            for (var start = 0; start < length; start += step)
            {
                var note = new float[Math.Min(step, length - start)];
                var pitch = root * MathF.Pow(2, random.Pick(scale) / 12f);
                foreach (var (index, amplitude) in timbre.Index())
                    AddTone(note, vibrato, pitch * (index + 1), amplitude);
                for (var i = 0; i < note.Length; i++)
                    music[start + i] += note[i] * MathF.Exp(-i / Rate / decay) * Math.Min(1, Math.Min(i, note.Length - i) / 160f);
            }
        }

        TensorPrimitives.MultiplyAdd<float>(Clatter(random, length), random.Chance(0.5) ? 0.5f : 0, Normalized(music), music);
        return Normalized(music);
    }

    /// <summary>Scales a signal, in place, to a mean power of 1.</summary>
    public static float[] Normalized(float[] signal)
    {
        TensorPrimitives.Divide<float>(signal, MathF.Sqrt(Decibels.MeanPower(signal)) + 1e-12f, signal);
        return signal;
    }

    private static float[] Events(Random random, int length, float meanGapSeconds, Func<float[]> next)
    {
        var sound = new float[length];
        for (var at = random.Next(length / 8); at < length; at += Timing.Samples(meanGapSeconds * random.LogBetween(0.2, 3)))
        {
            var happening = Normalized(next());
            var place = sound.AsSpan(at, Math.Min(happening.Length, length - at));
            TensorPrimitives.MultiplyAdd<float>(happening.AsSpan(0, place.Length), random.LogBetween(0.1, 1), place, place);
        }

        return Normalized(sound);
    }

    /// <summary>An object with a few damped modes, struck at ever shorter intervals.</summary>
    private static float[] Bounces(Random random)
    {
        var (decaySeconds, lowestHertz) = (random.LogBetween(0.01, 0.25), random.LogBetween(120, 3000));
        var strike = Burst(random, decaySeconds, attackSeconds: 0.0005f);
        TensorPrimitives.Multiply<float>(strike, random.LogBetween(0.03, 1), strike);
        for (var modes = random.Next(2, 8); modes > 0; modes--)
        {
            var hertz = Math.Min(MaxHertz, lowestHertz * random.LogBetween(1, 7));
            var decay = decaySeconds * random.Between(0.3, 1);
            for (var i = 0; i < strike.Length; i++)
                strike[i] += MathF.Exp(-i / Rate / decay) * MathF.Sin(MathF.Tau * hertz * i / Rate);
        }

        var sound = new float[strike.Length + Timing.Samples(0.8)];
        var (at, gap, gain) = (0, Timing.Samples(random.LogBetween(0.03, 0.2)), 1f);
        for (var strikes = random.Next(1, 5); strikes > 0; strikes--)
        {
            NoiseMixer.AddLooped(strike, 0, gain, sound.AsSpan(at, strike.Length));
            (at, gap, gain) = (at + gap, gap * 3 / 4, gain * random.Between(0.4, 1));
        }

        return sound;
    }

    /// <summary>
    /// A hinge, a chair on the floor, a motor or a beep: harmonics that glide or hold, through fixed resonances.
    /// </summary>
    private static float[] Squeak(Random random)
    {
        var sound = new float[Timing.Samples(random.LogBetween(0.08, 0.7))];
        var (pitch, glide) = (random.LogBetween(40, 2500), Drift(random, sound.Length, 0.08f, random.LogBetween(0.001, 0.25)));
        for (var harmonic = random.Next(1, 30); harmonic > 0; harmonic--)
            AddTone(sound, glide, pitch * harmonic, random.NextSingle());
        for (var resonances = random.Next(4); resonances > 0; resonances--)
            Biquad.Peak(random.LogBetween(300, 5000), random.LogBetween(2, 15), random.Between(6, 20)).Apply(sound);
        TensorPrimitives.Multiply<float>(sound, Taper.Hann(sound.Length), sound);
        return sound;
    }

    private static float[] Burst(Random random, float decaySeconds, float attackSeconds)
    {
        var burst = White(random, Timing.Samples(0.1 + 5 * decaySeconds));
        for (var i = 0; i < burst.Length; i++)
            burst[i] *= Math.Min(1, i / Rate / attackSeconds) * MathF.Exp(-i / Rate / decaySeconds);
        return burst;
    }

    /// <summary>A factor near 1 that drifts to a new value every so many seconds.</summary>
    private static float[] Drift(Random random, int length, float seconds, float depth)
    {
        var step = Timing.Samples(seconds);
        float[] knots = [.. Enumerable.Range(0, length / step + 2).Select(_ => MathF.Exp(depth * random.Gaussian()))];
        return
        [
            .. Enumerable.Range(0, length)
            .Select(i => float.Lerp(knots[i / step], knots[i / step + 1], (float)(i % step) / step)),
        ];
    }

    private static void AddTone(float[] signal, float[] speed, float hertz, float amplitude)
    {
        if (hertz > MaxHertz)
            return;
        var phases = new float[signal.Length];
        var cycles = 0f;
        for (var i = 0; i < phases.Length; i++)
        {
            cycles += hertz * speed[i] / Rate;
            cycles -= cycles >= 1 ? 1 : 0;
            phases[i] = MathF.Tau * cycles;
        }

        TensorPrimitives.Sin<float>(phases, phases);
        TensorPrimitives.MultiplyAdd<float>(phases, amplitude, signal, signal);
    }
}
