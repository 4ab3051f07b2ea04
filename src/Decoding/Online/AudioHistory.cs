using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>The last minute of a stream's samples, for <see cref="VoiceCommand.Audio"/> and the rescorer.</summary>
internal sealed class AudioHistory
{
    /// <summary>A server may be 30 s behind.</summary>
    private const int Capacity = 60 * Timing.SampleRate;

    /// <summary>Around the speech, so that another recogniser does not meet it cut off.</summary>
    private const int MarginSamples = Timing.SampleRate / 5;

    private readonly float[] ring = new float[Capacity];
    private long count;

    /// <param name="isWithheld">Whether the application has said not to listen. Silence is then kept in its place.</param>
    public void Add(ReadOnlySpan<float> samples, bool isWithheld)
    {
        foreach (var sample in samples)
            ring[count++ % Capacity] = isWithheld ? 0 : sample;
    }

    public void Clear() => count = 0;

    public AudioClip ClipOf(VoiceCommand result) =>
        Clip(Timing.SampleAt(result.Start) - MarginSamples, Timing.SampleAt(result.End) + MarginSamples);

    public ReadOnlyMemory<float> SamplesOf(FrameSpan frames) =>
        Clip(Timing.FirstSampleOf(frames.Start), Timing.FirstSampleOf(frames.End)).Samples;

    private AudioClip Clip(long start, long end)
    {
        var oldest = Math.Max(0, count - Capacity);
        end = Math.Clamp(end, oldest, count);
        start = Math.Clamp(start, oldest, end);
        var samples = new float[end - start];
        for (var i = 0; i < samples.Length; i++)
            samples[i] = ring[(start + i) % Capacity];
        MelAnalyzer.SilenceInvalid(samples);
        return new AudioClip(samples, start);
    }
}
