using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// The first stage of a cascade. A tiny speech gate finds what is speech, but late for a soft beginning, so any rise in a part of
/// the spectrum ends the quiet too.
/// </summary>
internal sealed class QuietDetector(CausalNetwork gate)
{
    /// <summary>Log-odds of speech below this are quiet.</summary>
    public const float MaxLogOdds = -1;

    private const int Subbands = 5, BandsPerSubband = MelFilterBank.Bands / Subbands;

    /// <summary>In the units of the network's input, which are 13 dB.</summary>
    private const float MaxRise = 3.5f / 13;
    private const float Smoothing = 0.15f;

    private readonly NetworkStream stream = new(gate);
    private readonly float[] output = new float[gate.Head.Outputs];
    private readonly float[] means = new float[Subbands];

    /// <summary>Takes a step of the network's input.</summary>
    public bool IsQuiet(ReadOnlySpan<float> input)
    {
        stream.Step(input, output);
        var isQuiet = output[^1] < MaxLogOdds;
        for (var subband = 0; subband < Subbands; subband++)
        {
            var level = LevelOf(subband, input);
            isQuiet &= level - means[subband] < MaxRise;
            means[subband] = float.Lerp(means[subband], level, Smoothing);
        }

        return isQuiet;
    }

    private static float LevelOf(int subband, ReadOnlySpan<float> input)
    {
        var sum = 0f;
        for (var frame = 0; frame < NetworkInput.FramesPerStep; frame++)
            sum += TensorPrimitives.Sum(input.Slice(frame * MelFilterBank.Bands + subband * BandsPerSubband, BandsPerSubband));
        return sum / (NetworkInput.FramesPerStep * BandsPerSubband);
    }
}
