using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// The render (far-end, or reference) signal: the last 15 s that went to the loudspeaker, at 16 kHz. One thread adds to it while
/// another reads.
/// </summary>
internal sealed class RenderBuffer
{
    private const int Length = 1 << 18;

    private readonly float[] ring = new float[Length];
    private long count;

    /// <summary>How many samples there have been.</summary>
    public long Count => Volatile.Read(ref count);

    /// <summary>For stereo, half of left less right, in step with this buffer, which then has their mean.</summary>
    public RenderBuffer? Side { get; init; }

    public int Channels => Side is null ? 1 : 2;

    public void Add(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            var part = ring.AsSpan((int)(count % Length), (int)Math.Min(Length - count % Length, samples.Length));
            samples[..part.Length].CopyTo(part);
            MelAnalyzer.SilenceInvalid(part, MelAnalyzer.MaxDeviceSample);
            samples = samples[part.Length..];
            Volatile.Write(ref count, count + part.Length);
        }
    }

    /// <summary>Copies the samples that end just before one, with zeros for those not yet played or long forgotten.</summary>
    public void CopyBefore(long end, Span<float> samples)
    {
        samples.Clear();
        var start = end - samples.Length;
        var known = Count;
        for (var at = Math.Max(start, Math.Max(0, known - Length + Timing.SampleRate)); at < Math.Min(end, known);)
        {
            var part = ring.AsSpan((int)(at % Length), (int)Math.Min(Length - at % Length, Math.Min(end, known) - at));
            part.CopyTo(samples[(int)(at - start)..]);
            at += part.Length;
        }
    }
}
