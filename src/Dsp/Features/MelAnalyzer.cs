using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Cuts a stream of samples into frames and measures the energy in each mel band.</summary>
internal sealed class MelAnalyzer(MelFilterBank filters)
{
    /// <summary>Far above full scale, since some files of floats count as integers do, but so that no energy overflows.</summary>
    public const float MaxSample = 1e6f;

    /// <summary>A mixer may go some way past full scale. More than this, from a device, is a glitch.</summary>
    public const float MaxDeviceSample = 16;

    private const float PreEmphasis = 0.97f;

    private static readonly float[] Window = Taper.Hann(Timing.FrameLength);

    private readonly RealFft fft = new(MelFilterBank.FftSize);
    private readonly float[] pending = new float[Timing.FrameLength];
    private readonly float[] frame = new float[Timing.FrameLength];
    private readonly float[] power = new float[MelFilterBank.PaddedBins];
    private int filled;

    public MelFilterBank Filters { get; set; } = filters;

    /// <summary>The band energies of a whole signal, one frame after another. Forgets any stream under way.</summary>
    public float[] Analyze(ReadOnlySpan<float> samples)
    {
        filled = 0;
        var energies = new float[Timing.FramesIn(samples.Length) * MelFilterBank.Bands];
        for (var at = 0; at < energies.Length; at += MelFilterBank.Bands)
            TryRead(ref samples, energies.AsSpan(at, MelFilterBank.Bands));
        return energies;
    }

    /// <summary>Takes samples from the front of <paramref name="samples"/> until a frame is whole, or they run out.</summary>
    public bool TryRead(ref ReadOnlySpan<float> samples, Span<float> energies)
    {
        var taken = Math.Min(samples.Length, pending.Length - filled);
        var arrived = pending.AsSpan(filled, taken);
        samples[..taken].CopyTo(arrived);
        samples = samples[taken..];
        SilenceInvalid(arrived);
        filled += taken;
        if (filled < pending.Length)
            return false;

        Measure(energies);
        pending.AsSpan(Timing.FrameShift).CopyTo(pending);
        filled -= Timing.FrameShift;
        return true;
    }

    /// <summary>One NaN from a driver or a file would otherwise stay in every running average for good.</summary>
    public static void SilenceInvalid(Span<float> samples, float max = MaxSample)
    {
        if (TensorPrimitives.SumOfSquares<float>(samples) < max * max)
            return;
        foreach (ref var sample in samples)
            sample = Math.Abs(sample) < max ? sample : 0;
    }

    private void Measure(Span<float> energies)
    {
        var emphasized = frame.AsSpan(1);
        TensorPrimitives.MultiplyAdd<float>(pending.AsSpan(..^1), -PreEmphasis, pending.AsSpan(1), emphasized);
        var offset = TensorPrimitives.Sum<float>(pending) / pending.Length;
        TensorPrimitives.Subtract<float>(emphasized, offset * (1 - PreEmphasis), emphasized);
        TensorPrimitives.Multiply<float>(frame, Window, frame);
        fft.Forward(frame);
        fft.Power(power);
        Filters.Apply(power, energies);
    }
}
