namespace Readback.Realtime;

/// <summary>The latest samples of a stream, in one piece.</summary>
internal sealed class SlidingWindow(int length)
{
    private readonly float[] buffer = new float[4 * length];
    private int start;

    public ReadOnlySpan<float> Samples => buffer.AsSpan(start, length);

    public void Add(ReadOnlySpan<float> frame)
    {
        if (start + length + frame.Length > buffer.Length)
        {
            Samples.CopyTo(buffer);
            start = 0;
        }

        frame.CopyTo(buffer.AsSpan(start + length));
        start += frame.Length;
    }

    public void Clear() => Array.Clear(buffer);
}
