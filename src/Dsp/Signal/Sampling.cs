namespace Readback.Dsp;

/// <summary>Reads a sequence between its samples and past its ends.</summary>
internal static class Sampling
{
    /// <summary>The value at a fractional index, on the line between its neighbours; beyond the ends, the end's.</summary>
    public static float At(this ReadOnlySpan<float> values, double index)
    {
        var below = Math.Clamp((int)index, 0, values.Length - 1);
        return float.Lerp(values[below], values[Math.Min(below + 1, values.Length - 1)], (float)Math.Max(0, index - below));
    }

    /// <summary>Copies the samples from <paramref name="start"/> on, with zeros for any that lie outside.</summary>
    public static void CopyPadded(this ReadOnlySpan<float> samples, int start, Span<float> excerpt)
    {
        excerpt.Clear();
        var (from, to) = (Math.Max(start, 0), Math.Min(start + excerpt.Length, samples.Length));
        if (from < to)
            samples[from..to].CopyTo(excerpt[(from - start)..]);
    }
}
