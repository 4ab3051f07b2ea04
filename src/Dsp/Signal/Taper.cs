namespace Readback.Dsp;

/// <summary>Analysis windows.</summary>
internal static class Taper
{
    /// <summary>A Hann window with no zero at either end.</summary>
    public static float[] Hann(int length) =>
        [.. Enumerable.Range(0, length).Select(i => 0.5f - 0.5f * MathF.Cos(MathF.Tau * (i + 0.5f) / length))];
}
