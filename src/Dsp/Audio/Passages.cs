using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Readback.Dsp;

/// <summary>Cuts a long recording at its quietest moments, for work that needs a whole passage at once.</summary>
internal static class Passages
{
    private const int Longest = 12 * Timing.SampleRate;
    private const int Shortest = 4 * Timing.SampleRate;
    private const int QuietLength = Timing.SampleRate / 10;

    public static IEnumerable<float[]> Of(AudioReader audio)
    {
        var waiting = new List<float>();
        while (audio.Read() is { IsEmpty: false } block)
        {
            waiting.AddRange(block);
            if (waiting.Count < Longest)
                continue;
            var cut = QuietLength / 2 + Enumerable.Range(0, (Longest - Shortest) / QuietLength - 1)
                .Select(step => Shortest + step * QuietLength)
                .MinBy(start => Decibels.MeanPower(CollectionsMarshal.AsSpan(waiting).Slice(start, QuietLength)));
            yield return WithoutOffset([.. waiting[..cut]]);
            waiting.RemoveRange(0, cut);
        }

        if (waiting.Count > 0)
            yield return WithoutOffset([.. waiting]);
    }

    private static float[] WithoutOffset(float[] passage)
    {
        TensorPrimitives.Subtract<float>(passage, passage.Average(), passage);
        return passage;
    }
}
