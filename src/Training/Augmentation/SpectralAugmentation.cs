using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Changes that are cheapest to make to the mel energies of a scene, in place.</summary>
internal static class SpectralAugmentation
{
    private const int Bands = MelFilterBank.Bands;

    /// <summary>Smooth shapes over the bands, in nepers of power for each decibel: the first cosines of a cepstrum.</summary>
    private static readonly float[][] Ripples =
    [
        .. Enumerable.Range(1, 14).Select(k => Enumerable.Range(0, Bands)
            .Select(band => MathF.Log(10) / 10 * float.CosPi(k * (band + 0.5f) / Bands)).ToArray()),
    ];

    /// <summary>Smooth shapes over the bands that are zero at both ends.</summary>
    private static readonly float[][] Bends =
    [
        .. Enumerable.Range(1, 4).Select(k => Enumerable.Range(0, Bands)
            .Select(band => float.SinPi(k * band / (Bands - 1f)) / MathF.Sqrt(k)).ToArray()),
    ];

    /// <summary>A microphone's smooth ups and downs, and the tilt of a softer or a louder voice.</summary>
    public static void Colour(Random random, float[] energies)
    {
        Span<float> gains = stackalloc float[Bands];
        DrawGains(random, random.Between(0, 4.5), ripples: 6, decay: 0.7f, gains);
        for (var at = 0; at < energies.Length; at += Bands)
            TensorPrimitives.Multiply<float>(energies.AsSpan(at, Bands), gains, energies.AsSpan(at, Bands));
    }

    /// <summary>
    /// Moves parts of the spectrum up or down by a band or so, differently from one syllable to the next. One factor for the
    /// whole vocal tract makes another speaker; this makes other vowels, as an accent does.
    /// </summary>
    public static void WarpFormants(Random random, float[] energies)
    {
        const float Floor = 1e-20f;
        TensorPrimitives.Add<float>(energies, Floor, energies);
        TensorPrimitives.Log<float>(energies, energies);

        var spread = random.Between(0.15, 0.55);
        var (habit, knot, next) = (new float[Bands], new float[Bands], new float[Bands]);
        DrawShifts(random, spread, new float[Bands], habit);
        Span<float> original = stackalloc float[Bands];
        for (var at = 0; at < energies.Length;)
        {
            (knot, next) = (next, knot);
            DrawShifts(random, spread, habit, next);
            var frames = random.Next(12, 40);
            for (var frame = 0; frame < frames && at < energies.Length; frame++, at += Bands)
            {
                energies.AsSpan(at, Bands).CopyTo(original);
                for (var band = 0; band < Bands; band++)
                {
                    var source = Math.Clamp(band + float.Lerp(knot[band], next[band], (float)frame / frames), 0, Bands - 1.001f);
                    energies[at + band] = float.Lerp(original[(int)source], original[(int)source + 1], source - (int)source);
                }
            }
        }

        TensorPrimitives.Exp<float>(energies, energies);
    }

    /// <summary>
    /// What a low-rate codec does to the envelope: it is a little wrong, afresh in every packet, and a lost packet repeats the
    /// one before.
    /// </summary>
    public static void QuantizeEnvelope(Random random, float[] energies)
    {
        const int PacketLength = 2 * Bands;
        var (errorDecibels, lossRate) = (random.Between(0.3, 1), random.Chance(0.3) ? random.Between(0.01, 0.06) : 0);
        Span<float> gains = stackalloc float[Bands];
        for (var at = PacketLength; at + PacketLength <= energies.Length; at += PacketLength)
        {
            var source = random.Chance(lossRate) ? at - PacketLength : at;
            DrawGains(random, errorDecibels, Ripples.Length, decay: 0, gains);
            for (var frame = 0; frame < PacketLength; frame += Bands)
                TensorPrimitives.Multiply<float>(
                    energies.AsSpan(source + frame, Bands), gains, energies.AsSpan(at + frame, Bands));
        }
    }

    /// <summary>
    /// Frequency masking (SpecAugment, Park et al. 2019): a few bands lose their detail, so that none is relied on.
    /// </summary>
    public static void MaskBands(Random random, float[] energies)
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

    /// <summary>
    /// What a laptop's driver, a browser or a telephone does to noise: a Wiener gain from the decision-directed signal-to-noise
    /// ratio (Ephraim and Malah 1984). Soft onsets and consonants go with the noise, and what is left of it twinkles.
    /// </summary>
    public static void SuppressNoise(Random random, float[] energies)
    {
        var (minGain, smoothing) = (Decibels.ToAmplitude(-random.Between(8, 28)), random.Between(0.6, 0.97));
        var (overestimate, twinkle) = (random.LogBetween(1, 4), random.Between(0, 1.5));
        for (var band = 0; band < Bands; band++)
        {
            var (noise, clean) = (overestimate * NoiseFloor(energies, band) + 1e-20f, 0f);
            for (var at = band; at < energies.Length; at += Bands)
            {
                var ratio = energies[at] / noise * (1 + twinkle * (random.NextSingle() - 0.5f));
                var prior = float.Lerp(Math.Max(0, ratio - 1), clean, smoothing);
                var gain = Math.Max(minGain, 1 - 1 / (1 + prior));
                clean = gain * gain * ratio;
                energies[at] *= gain * gain;
            }
        }
    }

    /// <summary>The lower quartile of a band's energies, from a sample of the frames.</summary>
    private static float NoiseFloor(float[] energies, int band)
    {
        const int Stride = 5 * Bands;
        Span<float> sample = stackalloc float[(energies.Length + Stride - 1) / Stride];
        for (var i = 0; i < sample.Length; i++)
            sample[i] = energies[i * Stride + band];
        sample.Sort();
        return sample[sample.Length / 4];
    }

    /// <summary>A smooth displacement of the bands about a mean one, which leaves the first and the last in place.</summary>
    private static void DrawShifts(Random random, float spread, float[] mean, float[] shifts)
    {
        mean.CopyTo(shifts, 0);
        foreach (var bend in Bends)
            TensorPrimitives.MultiplyAdd<float>(bend, spread * random.Gaussian(), shifts, shifts);
    }

    private static void DrawGains(Random random, float decibels, int ripples, float decay, Span<float> gains)
    {
        gains.Clear();
        for (var k = 0; k < ripples; k++)
            TensorPrimitives.MultiplyAdd<float>(Ripples[k], decibels * random.Gaussian() / MathF.Pow(k + 1, decay), gains, gains);
        TensorPrimitives.Exp<float>(gains, gains);
    }
}
