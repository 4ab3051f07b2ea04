using NAudio.Wave;

namespace Readback.Speech.AudioFormat;

/// <summary>Reads a stream of samples that has no header. It never seeks, and never asks for the stream's length.</summary>
internal sealed class RawAudioReader(Stream stream, SampleCodec codec) : ISampleProvider
{
    private byte[] bytes = [];

    public WaveFormat WaveFormat { get; } =
        WaveFormat.CreateIeeeFloatWaveFormat(codec.Format.SamplesPerSecond, codec.Format.ChannelCount);

    public int Read(Span<float> buffer)
    {
        var (size, wanted) = (codec.SampleBytes, buffer.Length * codec.SampleBytes);
        if (bytes.Length < wanted)
            bytes = new byte[wanted];
        var count = stream.ReadAtLeast(bytes.AsSpan(0, wanted), wanted, throwOnEndOfStream: false) / size;
        for (var i = 0; i < count; i++)
            buffer[i] = codec.Decode(bytes.AsSpan(i * size, size));
        return count;
    }
}
