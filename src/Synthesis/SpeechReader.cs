using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Speech that is made as it is read. To cancel it, even in mid-word, stop reading. Use it from one thread at a time.
/// </summary>
public sealed class SpeechReader
{
    private readonly IEnumerator<Memory<float>> blocks;
    private readonly Limiter limiter = new();
    private Memory<float> unread;

    internal SpeechReader(IEnumerable<Memory<float>> blocks) => this.blocks = WithTail(blocks).GetEnumerator();

    /// <summary>
    /// Fills a buffer with the next samples, from -1 to 1, and returns how many. That is fewer only at the end.
    /// </summary>
    public int Read(Span<float> samples)
    {
        var count = 0;
        while (count < samples.Length && (!unread.IsEmpty || blocks.MoveNext()))
        {
            unread = unread.IsEmpty ? blocks.Current : unread;
            var taken = Math.Min(unread.Length, samples.Length - count);
            unread.Span[..taken].CopyTo(samples[count..]);
            unread = unread[taken..];
            count += taken;
        }

        limiter.Process(samples[..count]);
        return count;
    }

    internal float[] ReadAll(CancellationToken cancellation = default)
    {
        var all = new List<float>();
        Span<float> block = stackalloc float[1024];
        for (int count; (count = Read(block)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            all.AddRange(block[..count]);
        }

        return [.. all];
    }

    /// <summary>Follows any sound with enough silence to push it all through the limiter.</summary>
    private static IEnumerable<Memory<float>> WithTail(IEnumerable<Memory<float>> blocks)
    {
        var any = false;
        foreach (var block in blocks)
        {
            any |= !block.IsEmpty;
            yield return block;
        }

        if (any)
            yield return new float[Limiter.Delay];
    }
}
