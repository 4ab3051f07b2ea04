using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Which powers a signal-to-noise ratio compares.</summary>
internal enum SnrMeasure
{
    /// <summary>Those of the loudest 2,048 samples of each, as in Picovoice's speech-to-intent benchmark.</summary>
    Peak,

    /// <summary>Their means over the whole recording.</summary>
    Mean,
}

/// <summary>Adds noise to speech.</summary>
internal static class NoiseMixer
{
    private const int PeakFrame = 2048;

    /// <summary>Adds a clip, repeated as needed, from an offset and at a gain.</summary>
    public static void AddLooped(ReadOnlySpan<float> clip, int offset, float gain, Span<float> output)
    {
        for (; !output.IsEmpty; offset = 0)
        {
            var part = output[..Math.Min(output.Length, clip.Length - offset)];
            TensorPrimitives.MultiplyAdd(clip.Slice(offset, part.Length), gain, part, part);
            output = output[part.Length..];
        }
    }

    /// <summary>The mixture is turned down if it would clip.</summary>
    public static float[] Mix(float[] speech, float[] noise, float snrDecibels, SnrMeasure measure, Random random)
    {
        var mixed = new float[speech.Length];
        if (speech.Length == 0)
            return mixed;
        AddLooped(noise, random.Next(noise.Length), 1, mixed);
        var gain = MathF.Sqrt(Power(speech, measure) / (Power(mixed, measure) + 1e-20f)) * Decibels.ToAmplitude(-snrDecibels);
        TensorPrimitives.MultiplyAdd<float>(mixed, gain, speech, mixed);
        TensorPrimitives.Divide<float>(mixed, Math.Max(1, Math.Abs(TensorPrimitives.MaxMagnitude<float>(mixed))), mixed);
        return mixed;
    }

    private static float Power(float[] samples, SnrMeasure measure) => measure == SnrMeasure.Mean || samples.Length < PeakFrame
        ? Decibels.MeanPower(samples)
        : Enumerable.Range(0, samples.Length / PeakFrame)
            .Max(frame => Decibels.MeanPower(samples.AsSpan(frame * PeakFrame, PeakFrame)));
}
