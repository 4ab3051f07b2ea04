using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Impulse responses, cut to begin at the direct sound so that reverberant speech keeps its alignment.</summary>
internal sealed class Rooms(IEnumerable<float[]> responses)
{
    /// <summary>The size of <see cref="Convolver"/> that holds a response of half a second.</summary>
    public const int ConvolverSize = 16384;

    private const int LeadSamples = 16;
    private const int DirectSamples = 56;

    private readonly float[][] responses =
    [
        .. responses.Select(FromDirectSound).Where(response => response.Length > DirectSamples),
    ];

    public bool IsEmpty => responses.Length == 0;

    /// <summary>Cuts off the delay before the direct sound, which is the first to reach half of the peak.</summary>
    public static float[] FromDirectSound(float[] response)
    {
        var peak = response.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<float>(response));
        var start = Math.Max(0, Array.FindIndex(response, sample => Math.Abs(sample) > peak / 2) - LeadSamples);
        return response[start..Math.Min(response.Length, start + ConvolverSize / 2)];
    }

    /// <summary>One of the rooms, with the talker nearer or farther and the walls more or less absorbent.</summary>
    public float[] Draw(Random random)
    {
        var response = (float[])random.Pick(responses).Clone();
        var gain = random.LogBetween(0.2, 1.5);
        var damping = MathF.Exp(-random.LogBetween(0.3, 15) / Timing.SampleRate);
        for (var i = DirectSamples; i < response.Length; i++)
            response[i] *= gain *= damping;
        response[LeadSamples] += random.Chance(0.35) ? random.NextSingle() * TensorPrimitives.Norm(response) : 0;
        return response;
    }
}
