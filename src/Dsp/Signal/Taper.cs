using System.Collections.Concurrent;

namespace Readback.Dsp;

/// <summary>Analysis windows.</summary>
internal static class Taper
{
    private static readonly ConcurrentDictionary<int, float[]> Known = [];

    /// <summary>A Hann window with no zero at either end. It is shared: do not write to it.</summary>
    public static float[] Hann(int length) => Known.GetOrAdd(length, static length =>
        [.. Enumerable.Range(0, length).Select(i => 0.5f - 0.5f * MathF.Cos(MathF.Tau * (i + 0.5f) / length))]);
}
