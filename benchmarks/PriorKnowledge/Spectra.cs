using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>The log-mel spectra of a whole recording, relative to its mean energy, and what can be estimated from them.</summary>
internal sealed class Spectra
{
    public const int Bands = MelFilterBank.Bands;

    /// <summary>Energies more than 50 dB under the mean are all alike.</summary>
    private const float MinRatio = 1e-5f;

    /// <summary>The noise is estimated from this quietest share of the frames.</summary>
    private const double QuietShare = 0.15;

    /// <param name="level">The energy to measure against, if not its own.</param>
    public Spectra(float[] samples, float? level = null)
    {
        var energies = new MelAnalyzer(MelFilterBank.Standard).Analyze(samples);
        Level = level ?? energies.Average();
        LogMel = [.. energies.Select(energy => MathF.Log(energy / Level + MinRatio)).Chunk(Bands)];
        Cepstra = Array.ConvertAll(LogMel, CepstrumOf);

        float[] loudness = [.. LogMel.Select(frame => frame.Average(MathF.Exp))];
        var quiet = Enumerable.Range(0, LogMel.Length).OrderBy(t => loudness[t]).Take((int)(QuietShare * LogMel.Length) + 1)
            .ToList();
        var floor = quiet.Average(t => loudness[t]);
        Noise = [.. Enumerable.Range(0, Bands).Select(band => quiet.Average(t => LogMel[t][band]))];
        FrameSnrs = Array.ConvertAll(loudness, energy => 10 * MathF.Log10(energy / floor));
        Snr = Math.Min(10 * MathF.Log10(loudness.Average() / floor), 35) / 15 - 1;
    }

    public float Level { get; }

    public float[][] LogMel { get; }

    public float[][] Cepstra { get; }

    public float[] Noise { get; }

    /// <summary>Each frame's energy over the noise's, in decibels.</summary>
    public float[] FrameSnrs { get; }

    /// <summary>
    /// The same for the whole recording, scaled so that 0 to 30 dB are -1 to 1. This is the environment variable.
    /// </summary>
    public float Snr { get; }

    public static float[] CepstrumOf(float[] logMel)
    {
        var cepstrum = new float[Cepstrum.Coefficients];
        Cepstrum.FromLogMel(logMel, cepstrum);
        return cepstrum;
    }

    /// <summary>What every back end hears: cepstra less their mean, with Δ and ΔΔ.</summary>
    public static float[] Features(IReadOnlyList<float[]> cepstra)
    {
        var mean = new float[Cepstrum.Coefficients];
        foreach (var cepstrum in cepstra)
            TensorPrimitives.MultiplyAdd<float>(cepstrum, 1f / cepstra.Count, mean, mean);
        return DeltaFilter.ForValues().Apply(
            [.. cepstra.SelectMany(cepstrum => cepstrum.Zip(mean, (value, usual) => value - usual))]);
    }
}

/// <summary>The same speech with and without noise.</summary>
/// <param name="Environment">Which noise, at which level.</param>
internal sealed record StereoPair(Spectra Noisy, Spectra Clean, int[] Senones, int Environment)
{
    public float[] Features { get; } = Spectra.Features(Noisy.Cepstra);

    public LabelledFrames Labelled => new(Features, Senones);
}
