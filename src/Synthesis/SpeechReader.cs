using NAudio.Wave;
using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Speech that is made as it is read. To cancel it, even in mid-word, stop reading. Use it from one thread at a time.
/// </summary>
public sealed class SpeechReader : ISampleProvider
{
    private readonly IEnumerator<Memory<float>> blocks;
    private readonly Limiter limiter = new();
    private readonly Queue<SpeechCue> cues;
    private Memory<float> unread;
    private long position;

    /// <param name="cues">Is filled as the blocks are made.</param>
    internal SpeechReader(IEnumerable<Memory<float>> blocks, Queue<SpeechCue>? cues = null) =>
        (this.blocks, this.cues) = (WithTail(blocks).GetEnumerator(), cues ?? []);

    /// <summary>
    /// Tells of each word and SSML mark, in order, from within the <see cref="Read"/> that gives out its first sample.
    /// </summary>
    public event EventHandler<SpeechCue>? CueReached;

    /// <summary>Mono floats at 16 kHz, for NAudio's players and mixers.</summary>
    public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(Timing.SampleRate, channels: 1);

    /// <summary>
    /// Fills a buffer with the next samples, from -1 to 1, and returns how many. That is fewer only at the end.
    /// </summary>
    public int Read(Span<float> buffer)
    {
        var count = 0;
        while (count < buffer.Length && (!unread.IsEmpty || blocks.MoveNext()))
        {
            unread = unread.IsEmpty ? blocks.Current : unread;
            var taken = Math.Min(unread.Length, buffer.Length - count);
            unread.Span[..taken].CopyTo(buffer[count..]);
            unread = unread[taken..];
            count += taken;
        }

        limiter.Process(buffer[..count]);
        position += count;
        while (cues.TryPeek(out var cue) && (cue.FirstSample < position || count < buffer.Length))
        {
            cues.Dequeue();
            CueReached?.Invoke(this, cue);
        }

        return count;
    }

    internal float[] ReadAll(CancellationToken cancellation = default)
    {
        const int MaxSeconds = 3600;
        var (seconds, total) = (new List<float[]>(), 0);
        for (var count = Timing.SampleRate; count == Timing.SampleRate; total += count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (seconds.Count > MaxSeconds)
                throw new ReadbackException("the speech is over the limit of an hour in memory; read it from Synthesizer.Open");
            seconds.Add(new float[Timing.SampleRate]);
            count = Read(seconds[^1]);
        }

        var all = new float[total];
        foreach (var (i, second) in seconds.Index())
            second.CopyPadded(0, all.AsSpan(i * Timing.SampleRate, Math.Min(second.Length, total - i * Timing.SampleRate)));
        return all;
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
