using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Changes tempo and leaves pitch, by waveform-similarity overlap-add (Verhelst and Roelands 1993).</summary>
internal static class Wsola
{
    private const int Hop = Timing.FrameShift;

    /// <summary>Half the period of the lowest voice.</summary>
    private const int ToleranceSamples = 96;
    private const int SearchStride = 2;

    private static readonly float[] FadeIn =
    [
        .. Enumerable.Range(0, Hop).Select(i => 0.5f - 0.5f * float.CosPi((i + 0.5f) / Hop)),
    ];

    /// <summary>Output sample n is from near input sample n × tempo.</summary>
    public static float[] Stretch(float[] input, double tempo) =>
        Stretch(input, [.. Enumerable.Range(0, (int)(input.Length / tempo) / Hop).Select(hop => (int)(hop * Hop * tempo))]);

    /// <param name="sources">For each frame shift of the output, the input sample that it is to begin near.</param>
    public static float[] Stretch(float[] input, IReadOnlyList<int> sources)
    {
        var output = new float[sources.Count * Hop];
        var lastStart = input.Length - 2 * Hop;
        var continuation = 0;
        for (var hop = 0; hop < sources.Count && lastStart >= 0; hop++)
        {
            var fading = input.AsSpan(continuation, Hop);
            var nominal = Math.Min(sources[hop], lastStart);

            // Nothing is more like the input than the input itself.
            var start = Math.Abs(continuation - nominal) <= ToleranceSamples && continuation <= lastStart
                ? continuation
                : MostSimilar(input, fading, nominal, lastStart);
            TensorPrimitives.Lerp<float>(fading, input.AsSpan(start, Hop), FadeIn, output.AsSpan(hop * Hop, Hop));
            continuation = start + Hop;
        }

        return output;
    }

    private static int MostSimilar(float[] input, ReadOnlySpan<float> target, int nominal, int lastStart)
    {
        var (best, bestCorrelation) = (nominal, 0f);
        var end = Math.Min(lastStart, nominal + ToleranceSamples);
        for (var start = Math.Max(0, nominal - ToleranceSamples); start <= end; start += SearchStride)
        {
            var correlation = Vectors.Dot(target, input.AsSpan(start, Hop));
            if (correlation > bestCorrelation)
                (best, bestCorrelation) = (start, correlation);
        }

        return best;
    }
}
