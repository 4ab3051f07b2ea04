using NVorbis;

namespace Readback.Dsp;

/// <summary>Reads Ogg Vorbis.</summary>
internal sealed class OggVorbisDecoder(Stream stream) : IAudioDecoder
{
    private readonly VorbisReader reader = new(stream, closeOnDispose: false);

    public int SampleRate => reader.SampleRate;

    public int Channels => reader.Channels;

    public bool IsTruncated { get; } = Framing.IsOggTruncated(stream);

    public int Read(Span<float> samples) => reader.ReadSamples(samples[..(samples.Length / Channels * Channels)]);

    public void Dispose() => reader.Dispose();
}
