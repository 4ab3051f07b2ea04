using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// A source-filter vocoder with mixed excitation, pitch-synchronous as in WORLD: a pulse and noise, weighted by the band
/// aperiodicity, excite the minimum-phase filter of each <see cref="VocoderFrame"/>.
/// </summary>
internal sealed class MixedExcitationVocoder(float[] frames, PitchTrack pitch, Perturbation perturbation, Random random)
    : PitchSynchronousSynthesizer(pitch, perturbation, Lead)
{
    /// <summary>Room for the slight ringing before a pulse that mixing and spectral shaping cause.</summary>
    private const int Lead = 64;

    /// <summary>Pulses are placed to an eighth of a sample; on whole samples alone, a high voice sounds rough.</summary>
    private const int FractionalDelays = 8;
    private const int Width = VocoderFrame.Width;

    private static readonly Complex[] DcBlocker =
    [
        .. Enumerable.Range(0, LspFilter.Bins).Select(bin => (1 - Delay(bin, 1)) / (1 - 0.98 * Delay(bin, 1))),
    ];
    private static readonly (float[] Real, float[] Imaginary)[] Impulses =
        [.. Enumerable.Range(0, FractionalDelays).Select(Impulse)];

    /// <summary>For each band of aperiodicity, its weight in each bin: 1 at its centre, and 0 at its neighbours'.</summary>
    private static readonly float[][] BandWeights = [.. Enumerable.Range(0, BandAperiodicityAnalyzer.Bands).Select(WeightsOf)];

    private readonly LspFilter filter = new();
    private readonly float[] frame = new float[Width];
    private readonly float[] noise = new float[FftSize / 2];
    private readonly float[] aperiodicity = new float[LspFilter.Bins];

    protected override void SynthesizePulse(in Pulse pulse, RealFft spectrum)
    {
        var (earlier, later) = ((int)pulse.Frame, Math.Min((int)pulse.Frame + 1, Pitch.Frames - 1));
        TensorPrimitives.Lerp<float>(
            frames.AsSpan(earlier * Width, Width), frames.AsSpan(later * Width, Width), (float)(pulse.Frame % 1), frame);
        var gain = filter.Evaluate(frame.AsSpan(VocoderFrame.Lsp), MathF.Exp(frame[VocoderFrame.LogPower]));
        InterpolateAperiodicity(pulse.IsVoiced);
        spectrum.Forward(DrawNoise((int)(pulse.Period + pulse.FractionalDelay)));

        var impulse = Impulses[Math.Min((int)(pulse.FractionalDelay * FractionalDelays), FractionalDelays - 1)];
        for (var bin = 0; bin < LspFilter.Bins; bin += Vector<float>.Count)
        {
            var share = new Vector<float>(aperiodicity, bin);
            var noiseGain = Vector.SquareRoot(share) * gain;
            var pulseGain = Vector.SquareRoot(Vector.MaxNative(Vector<float>.One - share, default) * pulse.Period) * gain;
            var a = pulseGain * new Vector<float>(impulse.Real, bin) + noiseGain * new Vector<float>(spectrum.Real, bin);
            var b = pulseGain * new Vector<float>(impulse.Imaginary, bin)
                + noiseGain * new Vector<float>(spectrum.Imaginary, bin);
            var (c, d) = (new Vector<float>(filter.Real, bin), new Vector<float>(filter.Imaginary, bin));
            (a * c - b * d).CopyTo(spectrum.Real, bin);
            (a * d + b * c).CopyTo(spectrum.Imaginary, bin);
        }

        spectrum.Real[^1] = 0;
    }

    private static Complex Delay(int bin, double samples) => Complex.FromPolarCoordinates(1, -Math.Tau * bin * samples / FftSize);

    private static (float[], float[]) Impulse(int fractionalDelay)
    {
        var delay = Lead + (fractionalDelay + 0.5) / FractionalDelays;
        var bins = DcBlocker.Select((response, bin) => response * Delay(bin, delay)).ToList();
        return ([.. bins.Select(bin => (float)bin.Real)], [.. bins.Select(bin => (float)bin.Imaginary)]);
    }

    private static float[] WeightsOf(int band)
    {
        var edges = BandAperiodicityAnalyzer.EdgesHertz.ToArray();
        float[] centres = [.. edges.Zip(edges[1..], (low, high) => (low + high) / 2 * FftSize / Timing.SampleRate)];
        return
        [
            .. Enumerable.Range(0, LspFilter.Bins).Select(bin =>
            {
                var neighbour = band + (bin < centres[band] ? -1 : 1);
                return neighbour < 0 || neighbour == centres.Length
                    ? 1
                    : Math.Max(0, (bin - centres[neighbour]) / (centres[band] - centres[neighbour]));
            }),
        ];
    }

    private void InterpolateAperiodicity(bool isVoiced)
    {
        Array.Fill(aperiodicity, isVoiced ? 0 : 1);
        var logBandAperiodicity = frame.AsSpan(VocoderFrame.LogAperiodicity);
        for (var band = 0; isVoiced && band < logBandAperiodicity.Length; band++)
            TensorPrimitives.MultiplyAdd<float>(
                BandWeights[band], MathF.Exp(Math.Min(0, logBandAperiodicity[band])), aperiodicity, aperiodicity);
    }

    /// <summary>White noise of unit power and no mean, after the lead.</summary>
    private Span<float> DrawNoise(int length)
    {
        var drawn = noise.AsSpan(Lead, length);
        foreach (ref var sample in drawn)
            sample = random.NextSingle() * MathF.Sqrt(12);
        TensorPrimitives.Subtract<float>(drawn, TensorPrimitives.Sum<float>(drawn) / length, drawn);
        return noise.AsSpan(0, Lead + length);
    }
}
