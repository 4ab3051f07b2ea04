using NAudio.Wave;
using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>A stretch of what a recogniser heard. Its times count from the start of the audio, as a result's do.</summary>
public sealed class AudioClip
{
    private readonly long firstSample;

    internal AudioClip(ReadOnlyMemory<float> samples, long firstSample) => (Samples, this.firstSample) = (samples, firstSample);

    /// <summary>Mono, from -1 to 1, at <see cref="Recognizer.SampleRate"/>.</summary>
    public ReadOnlyMemory<float> Samples { get; }

    /// <summary>When it begins.</summary>
    public TimeSpan Start => Timing.Duration(firstSample);

    /// <summary>When it ends.</summary>
    public TimeSpan End => Timing.Duration(firstSample + Samples.Length);

    /// <summary>As much of it as lies between two times, such as those of some words.</summary>
    public AudioClip Slice(TimeSpan start, TimeSpan end)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        return new AudioClip(Samples[IndexAt(start)..IndexAt(end)], firstSample + IndexAt(start));
    }

    /// <summary>Writes it as a WAV file.</summary>
    /// <exception cref="ReadbackException">The file cannot be written.</exception>
    public void Save(string path) => WavWriter.Save(path, Samples.Span);

    /// <summary>A new reader of it, from its start.</summary>
    public ISampleProvider ToSampleProvider() => new Reader(Samples);

    private int IndexAt(TimeSpan time) => (int)Math.Clamp(Timing.SampleAt(time) - firstSample, 0, Samples.Length);

    private sealed class Reader(ReadOnlyMemory<float> unread) : ISampleProvider
    {
        public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(Timing.SampleRate, channels: 1);

        public int Read(Span<float> buffer)
        {
            var count = Math.Min(buffer.Length, unread.Length);
            unread.Span[..count].CopyTo(buffer);
            unread = unread[count..];
            return count;
        }
    }
}
