using System.Buffers.Binary;
using NAudio.Codecs;

namespace Readback.Dsp;

/// <summary>How one sample is stored.</summary>
internal enum SampleCoding
{
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
}

/// <summary>What a header says of the plain samples that follow it.</summary>
/// <param name="Length">In bytes; null if they go on to the end of the stream.</param>
internal sealed record PcmFormat(
    int SampleRate, int Channels, SampleCoding Coding, int SampleBytes, bool IsBigEndian = false, long? Length = null)
{
    /// <summary>A writer that cannot seek back leaves 0 or a huge length; SoX's for AIFF is the least of the huge ones.</summary>
    private const uint MinPlaceholderLength = 0x7F000000 - 0xFFFF;

    public bool IsSupported => Coding switch
    {
        SampleCoding.Signed => SampleBytes is >= 1 and <= 4,
        SampleCoding.Float => SampleBytes is 4 or 8,
        _ => SampleBytes == 1,
    };

    public static long? StatedLength(long size) => size is <= 0 or >= MinPlaceholderLength ? null : size;
}

/// <summary>Reads plain samples without seeking, so that a pipe of unknown length works too.</summary>
internal sealed class PcmDecoder(Stream stream, PcmFormat format) : IAudioDecoder
{
    private readonly byte[] bytes = new byte[1 << 14];
    private long? remainingBytes = format.Length;

    public int SampleRate => format.SampleRate;

    public int Channels => format.Channels;

    public bool IsTruncated { get; private set; }

    public int Read(Span<float> samples)
    {
        var (size, setSize) = (format.SampleBytes, format.SampleBytes * Channels);
        var room = Math.Min(bytes.Length, samples.Length * size);
        var wanted = (int)Math.Min(room, remainingBytes ?? room) / setSize * setSize;
        var got = stream.ReadAtLeast(bytes.AsSpan(0, wanted), wanted, throwOnEndOfStream: false);
        remainingBytes -= got;
        IsTruncated |= got < wanted && remainingBytes is not null;

        var count = got / setSize * Channels;
        for (var i = 0; i < count; i++)
        {
            var sample = bytes.AsSpan(i * size, size);
            if (format.IsBigEndian)
                sample.Reverse();
            samples[i] = Decode(sample);
        }

        return count;
    }

    public void Dispose()
    {
    }

    private float Decode(ReadOnlySpan<byte> sample) => (format.Coding, sample.Length) switch
    {
        (SampleCoding.Signed, 2) => BinaryPrimitives.ReadInt16LittleEndian(sample) / 32768f,
        (SampleCoding.Signed, 1) => (sbyte)sample[0] / 128f,
        (SampleCoding.Signed, 3) => (sample[0] | sample[1] << 8 | (sbyte)sample[2] << 16) / 8388608f,
        (SampleCoding.Signed, _) => BinaryPrimitives.ReadInt32LittleEndian(sample) / 2147483648f,
        (SampleCoding.Unsigned, _) => (sample[0] - 128) / 128f,
        (SampleCoding.Float, 4) => BinaryPrimitives.ReadSingleLittleEndian(sample),
        (SampleCoding.Float, _) => (float)BinaryPrimitives.ReadDoubleLittleEndian(sample),
        (SampleCoding.ALaw, _) => ALawDecoder.ALawToLinearSample(sample[0]) / 32768f,
        _ => MuLawDecoder.MuLawToLinearSample(sample[0]) / 32768f,
    };
}
