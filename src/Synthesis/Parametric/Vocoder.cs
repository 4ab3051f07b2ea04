using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Turns <see cref="VocoderFrame"/>s into sound: a pulse and noise, mixed band by band, excite the vocal tract's filter.
/// </summary>
internal sealed class Vocoder(float[] frames, PitchTrack pitch, Perturbation perturbation, Random random)
    : PulseTrain(pitch, perturbation, Lead)
{
    /// <summary>Room for the slight ringing before a pulse that mixing and colouring cause.</summary>
    private const int Lead = 64;

    /// <summary>Pulses are placed to an eighth of a sample; on whole samples alone, a high voice sounds rough.</summary>
    private const int Latenesses = 8;
    private const int Width = VocoderFrame.Width;

    private static readonly Complex[] DcBlocker =
    [
        .. Enumerable.Range(0, LineFilter.Bins).Select(bin => (1 - Delay(bin, 1)) / (1 - 0.98 * Delay(bin, 1))),
    ];
    private static readonly (float[] Real, float[] Imaginary)[] Impulses = [.. Enumerable.Range(0, Latenesses).Select(Impulse)];

    /// <summary>For each band of aperiodicity, its weight in each bin: 1 at its centre, and 0 at its neighbours'.</summary>
    private static readonly float[][] BandWeights = [.. Enumerable.Range(0, AperiodicityAnalyzer.Bands).Select(WeightsOf)];

    private readonly LineFilter filter = new();
    private readonly float[] frame = new float[Width];
    private readonly float[] noise = new float[FftSize / 2];
    private readonly float[] noiseShares = new float[LineFilter.Bins];

    protected override void Shape(in Pulse pulse, RealFft spectrum)
    {
        var (earlier, later) = ((int)pulse.Frame, Math.Min((int)pulse.Frame + 1, Pitch.Frames - 1));
        TensorPrimitives.Lerp<float>(
            frames.AsSpan(earlier * Width, Width), frames.AsSpan(later * Width, Width), (float)(pulse.Frame % 1), frame);
        var gain = filter.Evaluate(frame.AsSpan(VocoderFrame.Lines), MathF.Exp(frame[VocoderFrame.LogPower]));
        ShareOutNoise(pulse.IsVoiced);
        spectrum.Forward(DrawNoise((int)(pulse.Period + pulse.Lateness)));

        var impulse = Impulses[Math.Min((int)(pulse.Lateness * Latenesses), Latenesses - 1)];
        for (var bin = 0; bin < LineFilter.Bins; bin += Vector<float>.Count)
        {
            var share = new Vector<float>(noiseShares, bin);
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

    private static (float[], float[]) Impulse(int lateness)
    {
        var bins = DcBlocker.Select((response, bin) => response * Delay(bin, Lead + (lateness + 0.5) / Latenesses)).ToList();
        return ([.. bins.Select(bin => (float)bin.Real)], [.. bins.Select(bin => (float)bin.Imaginary)]);
    }

    private static float[] WeightsOf(int band)
    {
        var edges = AperiodicityAnalyzer.EdgesHertz.ToArray();
        float[] centres = [.. edges.Zip(edges[1..], (low, high) => (low + high) / 2 * FftSize / Timing.SampleRate)];
        return
        [
            .. Enumerable.Range(0, LineFilter.Bins).Select(bin =>
            {
                var neighbour = band + (bin < centres[band] ? -1 : 1);
                return neighbour < 0 || neighbour == centres.Length
                    ? 1
                    : Math.Max(0, (bin - centres[neighbour]) / (centres[band] - centres[neighbour]));
            }),
        ];
    }

    private void ShareOutNoise(bool isVoiced)
    {
        Array.Fill(noiseShares, isVoiced ? 0 : 1);
        var logShares = frame.AsSpan(VocoderFrame.LogAperiodicity);
        for (var band = 0; isVoiced && band < logShares.Length; band++)
            TensorPrimitives.MultiplyAdd<float>(
                BandWeights[band], MathF.Exp(Math.Min(0, logShares[band])), noiseShares, noiseShares);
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
