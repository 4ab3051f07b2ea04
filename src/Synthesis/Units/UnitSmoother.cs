using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Filters joined units toward the spectral envelope that the models generate for them. A small inventory often lacks a
/// unit for the context; this mends that and the joins, and keeps the recording's own fine detail.
/// </summary>
internal sealed class UnitSmoother(ClusteredModel spectrum, UnitInventory inventory)
{
    private const int FftSize = 512;
    private const int FramesPerHop = 2;
    private const int Hop = FramesPerHop * PitchTrack.Shift;

    /// <summary>The share of the way to the models' envelope.</summary>
    private const float Strength = 0.7f;

    /// <summary>
    /// The models' envelope is first moved this much farther from the usual one, since averaging has blurred it.
    /// </summary>
    private const float Contrast = 1.15f;

    /// <summary>In nepers: no frequency is turned up or down by more than 17 dB.</summary>
    private const float MaxChange = 2;

    /// <summary>For each order of the mel-cepstrum, what it adds to the log amplitude in each bin.</summary>
    private static readonly float[][] Shapes = [.. Enumerable.Range(0, UnitFrame.Cepstra).Select(ShapeOf)];

    private readonly float[] usual = spectrum.UsualMeans(UnitFrame.Spectrum);

    public float[] Smooth(float[] samples, PhoneContext[] phones, Unit[] units)
    {
        var changes = Changes(phones, units);
        var (fft, block, gains) = (new RealFft(FftSize), new float[FftSize], new float[Shapes[0].Length]);
        var output = new float[samples.Length + 2 * FftSize];
        for (var frame = 0; frame < changes.Length + FramesPerHop; frame += FramesPerHop)
        {
            Array.Clear(gains);
            foreach (var (shape, change) in Shapes.Zip(changes[Math.Min(frame, changes.Length - 1)]))
                TensorPrimitives.MultiplyAdd<float>(shape, change, gains, gains);
            TensorPrimitives.Clamp<float>(gains, -MaxChange, MaxChange, gains);
            TensorPrimitives.Exp<float>(gains, gains);

            // The filter has no phase, so it rings both ways, and the window stands in the middle of the block.
            Array.Clear(block);
            var middle = block.AsSpan(FftSize / 2 - Hop, 2 * Hop);
            samples.CopyPadded(frame * PitchTrack.Shift - Hop, middle);
            TensorPrimitives.Multiply<float>(middle, Taper.Hann(2 * Hop), middle);
            fft.Forward(block);
            TensorPrimitives.Multiply<float>(fft.Real.AsSpan(0, gains.Length), gains, fft.Real);
            TensorPrimitives.Multiply<float>(fft.Imaginary.AsSpan(0, gains.Length), gains, fft.Imaginary);
            fft.Inverse(block);
            var sum = output.AsSpan(frame * PitchTrack.Shift, FftSize);
            TensorPrimitives.Add<float>(sum, block, sum);
        }

        return output[(FftSize / 2)..(FftSize / 2 + samples.Length)];
    }

    private static float[] ShapeOf(int order) =>
    [
        .. Enumerable.Range(0, FftSize / 2 + 1)
            .Select(bin => (float)Math.Cos(order * FrequencyWarp.Apply(Math.Tau * bin / FftSize, FrequencyWarp.Mel))),
    ];

    /// <summary>What to add to the mel-cepstrum of each frame.</summary>
    private float[][] Changes(PhoneContext[] phones, Unit[] units)
    {
        var targets = new List<StateTarget>();
        foreach (var (phone, unit) in phones.Zip(units))
        {
            for (var state = 0; state < ClusteredModel.StatesPerPhone; state++)
            {
                targets.Add(new StateTarget(unit.StateFrames[state]));
                targets[^1].Set(UnitFrame.Spectrum, spectrum.For(phone, state));
            }
        }

        // The opening silence may have been cut short, so the frames are counted from the end.
        int[] frames = [.. units.SelectMany(unit => Enumerable.Range(unit.FirstFrame, unit.Frames))];
        var wanted = new TrajectorySolver(targets).Trajectory.Chunk(VocoderFrame.Width).TakeLast(frames.Length);
        return [.. wanted.Zip(frames, (goal, frame) => Change(goal, inventory.Frame(frame)))];
    }

    private float[] Change(float[] goal, ReadOnlySpan<float> recorded)
    {
        var change = new float[UnitFrame.Cepstra];
        for (var order = 0; order < change.Length; order++)
            change[order] = Strength * (float.Lerp(usual[order], goal[order], order == 0 ? 1 : Contrast) - recorded[order]);
        return change;
    }
}
