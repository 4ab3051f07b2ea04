using System.Numerics;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>A <see cref="MemoryBlock"/>'s causal depthwise convolution over one sequence, and its gradients.</summary>
internal static class MemoryFilter
{
    public static void Apply(Matrix memory, Matrix state, Matrix mixed)
    {
        var width = state.Columns / Vector<float>.Count;
        var taps = memory.Values.AsVectors();
        var past = state.Values.AsVectors();
        var sums = mixed.Values.AsVectors();
        for (var row = 0; row < sums.Length; row += width)
        {
            for (var channel = 0; channel < width; channel++)
            {
                var sum = Vector<float>.Zero;
                for (int tap = channel, at = row + channel; tap < taps.Length && at >= 0; tap += width, at -= width)
                    sum = Vector.MultiplyAddEstimate(taps[tap], past[at], sum);
                sums[row + channel] = sum;
            }
        }
    }

    /// <summary>Adds to the gradients of the taps and of the state.</summary>
    public static void Backpropagate(Matrix memory, Matrix state, Matrix errors, Matrix memoryGradient, Matrix stateGradient)
    {
        var width = state.Columns / Vector<float>.Count;
        var taps = memory.Values.AsVectors();
        var values = state.Values.AsVectors();
        var later = errors.Values.AsVectors();
        var tapSlopes = memoryGradient.Values.AsVectors();
        var slopes = stateGradient.Values.AsVectors();
        for (var row = 0; row < slopes.Length; row += width)
        {
            for (var channel = 0; channel < width; channel++)
            {
                var (value, sum) = (values[row + channel], slopes[row + channel]);
                for (int tap = channel, at = row + channel; tap < taps.Length && at < later.Length; tap += width, at += width)
                {
                    sum = Vector.MultiplyAddEstimate(taps[tap], later[at], sum);
                    tapSlopes[tap] = Vector.MultiplyAddEstimate(value, later[at], tapSlopes[tap]);
                }

                slopes[row + channel] = sum;
            }
        }
    }
}
