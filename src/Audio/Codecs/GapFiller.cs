namespace Readback.Dsp;

/// <summary>The silence that stands for what a stream lacks, so that later times stay right.</summary>
internal sealed class GapFiller(int sampleRate)
{
    /// <summary>
    /// A browser's timestamps jitter by less than the first. With no limit in all, a small file could last for years.
    /// </summary>
    private const double MinSeconds = 0.04, MaxTotalSeconds = 3600;

    private long unread, total;

    /// <summary>Whether a gap was too long to believe.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>Takes by how many samples a timestamp is ahead of the audio, and returns how many of them it will fill.</summary>
    public long Open(long gap)
    {
        var isTooLong = gap > MaxTotalSeconds * sampleRate - total;
        var filled = isTooLong || gap < MinSeconds * sampleRate ? 0 : gap;
        (unread, total, IsDamaged) = (unread + filled, total + filled, IsDamaged || isTooLong);
        return filled;
    }

    /// <inheritdoc cref="IAudioDecoder.Read"/>
    public int Read(Span<float> samples, int channels)
    {
        var frames = (int)Math.Min(unread, samples.Length / channels);
        samples[..(frames * channels)].Clear();
        unread -= frames;
        return frames * channels;
    }
}
