using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>The classic features, which need the whole recording: cepstra less their mean, with Δ and ΔΔ.</summary>
internal static class NormalizedCepstra
{
    private const int Bands = MelFilterBank.Bands;
    private const int Width = Cepstrum.Coefficients;

    /// <summary>Energies more than 60 dB under the recording's mean are all alike.</summary>
    private const float MinRatio = 1e-6f;

    private static readonly ThreadLocal<MelAnalyzer> Analyzer = new(() => new MelAnalyzer(MelFilterBank.Standard));

    public static float[] Of(ReadOnlySpan<float> samples)
    {
        var energies = Analyzer.Value!.Analyze(samples);
        var frames = energies.Length / Bands;
        TensorPrimitives.Add<float>(
            energies, MinRatio * TensorPrimitives.Sum<float>(energies) / energies.Length + float.Epsilon, energies);
        TensorPrimitives.Log<float>(energies, energies);

        var cepstra = new float[frames * Width];
        var mean = new float[Width];
        for (var t = 0; t < frames; t++)
        {
            var cepstrum = cepstra.AsSpan(t * Width, Width);
            Cepstrum.FromLogMel(energies.AsSpan(t * Bands, Bands), cepstrum);
            TensorPrimitives.MultiplyAdd<float>(cepstrum, 1f / frames, mean, mean);
        }

        for (var i = 0; i < cepstra.Length; i++)
            cepstra[i] -= mean[i % Width];
        return DeltaFilter.ForValues().Apply(cepstra);
    }
}
