namespace Readback.Tests;

/// <summary>Signals whose properties are known, and synthetic speech.</summary>
internal static class Sounds
{
    public static float[] Tone(double hertz, int length, int rate = Timing.SampleRate, double amplitude = 0.5) =>
        [.. Enumerable.Range(0, length).Select(i => (float)(amplitude * Math.Sin(Math.Tau * hertz * i / rate)))];

    public static float[] Noise(int length, int seed = 0, float amplitude = 0.1f) =>
        Array.ConvertAll(SyntheticNoise.White(new Random(seed), length), sample => amplitude * sample);

    public static float[] Silence(double seconds) => new float[Timing.Samples(seconds)];

    /// <summary>Pulses through one resonance.</summary>
    public static float[] Vowel(double pitch, double formant, double seconds = 0.6)
    {
        var samples = Silence(seconds);
        var (radius, angle) = (Math.Exp(-Math.PI * 100 / Timing.SampleRate), Math.Tau * formant / Timing.SampleRate);
        for (var i = 2; i < samples.Length; i++)
        {
            var pulse = (int)(i * pitch / Timing.SampleRate) - (int)((i - 1) * pitch / Timing.SampleRate);
            samples[i] = (float)(0.05 * pulse + 2 * radius * Math.Cos(angle) * samples[i - 1] - radius * radius * samples[i - 2]);
        }

        return samples;
    }

    /// <summary>Each text in the synthetic pilot's voice, with a pause before and after.</summary>
    public static float[] Spoken(params string[] texts) =>
        [.. Silence(0.5), .. texts.SelectMany(text => SyntheticPilot.Say(text).Concat(Silence(1.2)))];

    public static float Peak(IEnumerable<float> samples) => samples.Select(Math.Abs).DefaultIfEmpty().Max();

    /// <summary>The power at one frequency, by the definition of the Fourier transform.</summary>
    public static double PowerAt(float[] samples, double hertz)
    {
        var real = samples.Select((sample, i) => sample * Math.Cos(Math.Tau * hertz * i / Timing.SampleRate)).Sum();
        var imaginary = samples.Select((sample, i) => sample * Math.Sin(Math.Tau * hertz * i / Timing.SampleRate)).Sum();
        return real * real + imaginary * imaginary;
    }

    public static void AssertClose(IEnumerable<float> expected, IEnumerable<float> actual, float tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>Checks a property on some seeded random cases. A failure names its seed.</summary>
    public static void ForSeeds(int count, Action<Random> check) =>
        Assert.All(Enumerable.Range(0, count), seed => check(RandomDraws.Numbered(seed)));
}
