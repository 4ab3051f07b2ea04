using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Differential filtering of concatenated units toward the spectral envelope that the models generate for them. A small
/// database often lacks a unit for the context; this mends that and the joins, and keeps the recording's own fine detail.
/// </summary>
internal sealed class SpectralSmoother(ClusteredStream spectrum)
{
    private const int States = ClusteredStream.StatesPerPhone;
    private const int FftSize = 512;
    private const int FramesPerHop = 2;
    private const int Hop = FramesPerHop * PitchTrack.Shift;

    /// <summary>The share of the way to the models' envelope.</summary>
    private const float Strength = 0.85f;

    /// <summary>The generated envelope is first moved this much farther from the global mean, against over-smoothing.</summary>
    private const float VarianceScale = 1.15f;

    /// <summary>In nepers: no frequency is turned up or down by more than 17 dB.</summary>
    private const float MaxLogGain = 2;

    /// <summary>For each order of the mel-cepstrum, what it adds to the log amplitude in each bin.</summary>
    private static readonly float[][] CosineBasis = [.. Enumerable.Range(0, UnitFrame.Cepstra).Select(BasisOf)];

    private readonly float[] globalMean = spectrum.GlobalMean(UnitFrame.Spectrum);

    /// <param name="chosen">A phone that has no unit was generated, and is left as it is.</param>
    public float[] Smooth(float[] samples, FullContextLabel[] phones, Candidate?[] chosen, int[] stateFrames)
    {
        (Candidate? Candidate, int Frame)[] frames =
        [
            .. from phone in chosen.Zip(stateFrames.Chunk(States))
               from frame in Enumerable.Range(0, phone.First?.Unit.Frames ?? phone.Second.Sum())
               select (phone.First, frame),
        ];

        // The opening silence may have been cut short, so the generated frames are counted from the end.
        var generated = Generate(phones, stateFrames).AsSpan(^(frames.Length * VocoderFrame.Width));
        var (fft, block, gains) = (new RealFft(FftSize), new float[FftSize], new float[CosineBasis[0].Length]);
        var output = new float[samples.Length + 2 * FftSize];
        for (var frame = 0; frame < frames.Length + FramesPerHop; frame += FramesPerHop)
        {
            var nearest = Math.Min(frame, frames.Length - 1);

            // The filter is zero-phase, so it rings both ways, and the window stands in the middle of the block.
            Array.Clear(block);
            var middle = block.AsSpan(FftSize / 2 - Hop, 2 * Hop);
            samples.CopyPadded(frame * PitchTrack.Shift - Hop, middle);
            TensorPrimitives.Multiply<float>(middle, Taper.Hann(2 * Hop), middle);
            if (frames[nearest] is ({ } candidate, var place))
            {
                WriteGains(generated[(nearest * VocoderFrame.Width)..], candidate.Frame(place), gains);
                fft.Forward(block);
                fft.Filter(gains);
                fft.Inverse(block);
            }

            var sum = output.AsSpan(frame * PitchTrack.Shift, FftSize);
            TensorPrimitives.Add<float>(sum, block, sum);
        }

        return output[(FftSize / 2)..(FftSize / 2 + samples.Length)];
    }

    private static float[] BasisOf(int order) =>
    [
        .. Enumerable.Range(0, FftSize / 2 + 1)
            .Select(bin => (float)Math.Cos(order * FrequencyWarp.Apply(Math.Tau * bin / FftSize, FrequencyWarp.Mel))),
    ];

    /// <summary>The models' mel-cepstra for the units' own state durations.</summary>
    private float[] Generate(FullContextLabel[] phones, int[] stateFrames)
    {
        var targets = Array.ConvertAll(stateFrames, frames => new StatePdf(frames));
        foreach (var (i, target) in targets.Index())
            target.Set(UnitFrame.Spectrum, spectrum.For(phones[i / States], i % States));
        return new MlpgSolver(targets).Trajectory;
    }

    /// <summary>The amplitude response of the difference between two mel-cepstra.</summary>
    private void WriteGains(ReadOnlySpan<float> generated, ReadOnlySpan<float> recorded, Span<float> gains)
    {
        gains.Clear();
        for (var order = 0; order < UnitFrame.Cepstra; order++)
        {
            var goal = float.Lerp(globalMean[order], generated[order], order == 0 ? 1 : VarianceScale);
            TensorPrimitives.MultiplyAdd<float>(CosineBasis[order], Strength * (goal - recorded[order]), gains, gains);
        }

        TensorPrimitives.Clamp<float>(gains, -MaxLogGain, MaxLogGain, gains);
        TensorPrimitives.Exp<float>(gains, gains);
    }
}
