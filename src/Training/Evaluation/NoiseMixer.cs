using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Which powers a signal-to-noise ratio compares.</summary>
internal enum SnrMeasure
{
    /// <summary>Those of the loudest 2,048 samples of each, as in Picovoice's speech-to-intent benchmark.</summary>
    Peak,

    /// <summary>Their means over the whole recording.</summary>
    Mean,
}

/// <summary>Adds noise to tests, the same way every time.</summary>
internal static class NoiseMixer
{
    private const int PeakFrame = 2048;

    /// <summary>The tests take turns with the noises, each from a place of its own in it.</summary>
    /// <param name="turn">Which noise the first test takes; other values give other mixtures.</param>
    public static TestCase[] Mix(
        IReadOnlyList<TestCase> tests, IReadOnlyList<float[]> noises, float snrDecibels, SnrMeasure measure, int turn = 0) =>
    [
        .. tests.Select((test, i) => test with
        {
            Samples = Mix(
                test.Samples,
                noises[(i + turn) % noises.Count],
                snrDecibels,
                measure,
                RandomDraws.Numbered(turn * tests.Count + i)),
        }),
    ];

    /// <summary>The mixture is turned down if it would clip.</summary>
    public static float[] Mix(float[] speech, float[] noise, float snrDecibels, SnrMeasure measure, Random random)
    {
        var mixed = new float[speech.Length];
        if (speech.Length == 0)
            return mixed;
        NoiseBank.AddLooped(noise, random.Next(noise.Length), 1, mixed);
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
