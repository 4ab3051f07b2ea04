using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>
/// Room impulse responses, measured and simulated. Each begins at its direct sound, so that reverberant speech keeps its
/// alignment.
/// </summary>
internal sealed class Rooms(IEnumerable<float[]> recorded)
{
    /// <summary>The size of <see cref="Convolver"/> that holds a response of one second.</summary>
    public const int ConvolverSize = 32768;

    private const int MaxMeasuredSamples = ConvolverSize / 2;
    private const int LeadSamples = 16;
    private const int DirectSamples = 56;
    private const int SimulatedRooms = 1000;

    private readonly float[][] measured =
    [
        .. recorded.Select(FromDirectSound).Where(response => response.Length > DirectSamples),
    ];
    private readonly float[][] simulated =
    [
        .. Enumerable.Range(0, SimulatedRooms).Select(i => Simulate(RandomDraws.Numbered(i))),
    ];

    /// <summary>Cuts off the delay before the direct sound, which is the first to reach half of the peak.</summary>
    public static float[] FromDirectSound(float[] response)
    {
        var peak = response.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<float>(response));
        var start = Math.Max(0, Array.FindIndex(response, sample => Math.Abs(sample) > peak / 2) - LeadSamples);
        return response[start..Math.Min(response.Length, start + MaxMeasuredSamples)];
    }

    /// <summary>One of the rooms, with the talker nearer or farther and the walls more or less absorbent.</summary>
    public float[] Draw(Random random)
    {
        if (measured.Length == 0 || random.Chance(0.45))
            return random.Pick(simulated);
        var response = (float[])random.Pick(measured).Clone();
        var gain = random.LogBetween(0.45, 1.8);
        var damping = MathF.Exp(-random.LogBetween(0.1, 8) / Timing.SampleRate);
        for (var i = DirectSamples; i < response.Length; i++)
            response[i] *= gain *= damping;
        response[LeadSamples] += random.Chance(0.15) ? random.NextSingle() * TensorPrimitives.Norm(response) : 0;
        return response;
    }

    /// <summary>
    /// Polack's model: noise that decays exponentially, here faster in the treble, and sparse until the reflections have mixed.
    /// </summary>
    private static float[] Simulate(Random random)
    {
        var rt60Seconds = random.LogBetween(0.25, 1.8);
        var length = Math.Min(ConvolverSize / 2, Timing.Samples(rt60Seconds));
        var (bass, treble) = (SyntheticNoise.White(random, length), SyntheticNoise.White(random, length));
        var crossoverHertz = random.LogBetween(800, 4000);
        Biquad.LowPass(crossoverHertz).Apply(bass);
        Biquad.HighPass(crossoverHertz).Apply(treble);

        var (decay, trebleFactor) = (MathF.Log(1000) / (rt60Seconds * Timing.SampleRate), random.Between(1, 2));
        var mixingSamples = Timing.Samples(random.Between(0.02, 0.08));
        var response = new float[length];
        for (var i = DirectSamples; i < length; i++)
        {
            var density = Math.Clamp(MathF.Pow((float)i / mixingSamples, 2), 0.01f, 1);
            var diffuse = bass[i] * MathF.Exp(-decay * i) + treble[i] * MathF.Exp(-decay * trebleFactor * i);
            response[i] = random.Chance(density) ? diffuse / MathF.Sqrt(density) : 0;
        }

        // The walls, and a talker who faces away, colour what is reflected.
        for (var resonances = random.Next(4); resonances > 0; resonances--)
            Biquad.Peak(random.LogBetween(120, 6000), random.LogBetween(0.5, 2), random.Between(-10, 10)).Apply(response);

        var directToReverberantDecibels = random.Between(-13, 6);
        response[LeadSamples] = TensorPrimitives.Norm(response) * Decibels.ToAmplitude(directToReverberantDecibels);
        return response;
    }
}
