using System.Buffers.Binary;
using NAudio.Codecs;

namespace Readback.Dsp;

/// <summary>Reads RIFF and RF64 WAV without seeking, so that a pipe of unknown length works too.</summary>
internal sealed class WavDecoder : IAudioDecoder
{
    private const ushort Pcm = 1;
    private const ushort Float = 3;
    private const ushort ALaw = 6;
    private const ushort MuLaw = 7;
    private const ushort Extensible = 0xFFFE;
    private const long UnknownLength = long.MaxValue;

    /// <summary>A writer that cannot seek back leaves 0 or a huge length; SoX's is the least of the huge ones.</summary>
    private const uint LeastPlaceholderLength = 0x7FFFF000 - 0xFFFF;

    private readonly Stream stream;
    private readonly byte[] bytes = new byte[1 << 14];
    private ushort encoding;
    private int sampleBytes;
    private long remainingBytes;

    /// <summary>Takes a stream that stands just after the twelve bytes of the RIFF header.</summary>
    public WavDecoder(Stream stream)
    {
        this.stream = stream;
        var longLength = UnknownLength;
        Span<byte> header = stackalloc byte[8];
        while (true)
        {
            Fill(header);
            var size = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
            if (header.StartsWith("data"u8))
            {
                remainingBytes = size is 0 or >= LeastPlaceholderLength ? longLength : size;
                break;
            }

            var chunk = ReadChunk(size);
            if (header.StartsWith("fmt "u8))
                ReadFormat(chunk);
            else if (header.StartsWith("ds64"u8) && chunk.Length >= 16 && BinaryPrimitives.ReadInt64LittleEndian(chunk[8..]) > 0)
                longLength = BinaryPrimitives.ReadInt64LittleEndian(chunk[8..]);
        }

        if (sampleBytes == 0)
            throw new InvalidDataException("the WAV has no format chunk before its data");
    }

    public int SampleRate { get; private set; }

    public int Channels { get; private set; }

    public bool IsTruncated { get; private set; }

    public int Read(Span<float> samples)
    {
        var setBytes = sampleBytes * Channels;
        var wanted = (int)Math.Min(Math.Min(bytes.Length, samples.Length * sampleBytes), remainingBytes) / setBytes * setBytes;
        var got = stream.ReadAtLeast(bytes.AsSpan(0, wanted), wanted, throwOnEndOfStream: false);
        if (remainingBytes != UnknownLength)
        {
            remainingBytes -= got;
            IsTruncated |= got < wanted;
        }

        var count = got / setBytes * Channels;
        for (var i = 0; i < count; i++)
            samples[i] = Decode(bytes.AsSpan(i * sampleBytes, sampleBytes));
        return count;
    }

    public void Dispose()
    {
    }

    private float Decode(ReadOnlySpan<byte> sample) => (encoding, sample.Length) switch
    {
        (Pcm, 2) => BinaryPrimitives.ReadInt16LittleEndian(sample) / 32768f,
        (Pcm, 1) => (sample[0] - 128) / 128f,
        (Pcm, 3) => (sample[0] | sample[1] << 8 | (sbyte)sample[2] << 16) / 8388608f,
        (Pcm, _) => BinaryPrimitives.ReadInt32LittleEndian(sample) / 2147483648f,
        (Float, 4) => BinaryPrimitives.ReadSingleLittleEndian(sample),
        (Float, _) => (float)BinaryPrimitives.ReadDoubleLittleEndian(sample),
        (ALaw, _) => ALawDecoder.ALawToLinearSample(sample[0]) / 32768f,
        _ => MuLawDecoder.MuLawToLinearSample(sample[0]) / 32768f,
    };

    private void ReadFormat(ReadOnlySpan<byte> chunk)
    {
        if (chunk.Length < 16)
            throw new InvalidDataException("the WAV's format chunk is too short");
        encoding = BinaryPrimitives.ReadUInt16LittleEndian(chunk);
        Channels = BinaryPrimitives.ReadUInt16LittleEndian(chunk[2..]);
        SampleRate = BinaryPrimitives.ReadInt32LittleEndian(chunk[4..]);
        var bits = BinaryPrimitives.ReadUInt16LittleEndian(chunk[14..]);
        sampleBytes = (bits + 7) / 8;
        if (encoding == Extensible && chunk.Length >= 26)
            encoding = BinaryPrimitives.ReadUInt16LittleEndian(chunk[24..]);
        if ((encoding, sampleBytes) is not ((Pcm, >= 1 and <= 4) or (Float, 4 or 8) or (ALaw or MuLaw, 1)))
            throw new InvalidDataException($"WAV encoding 0x{encoding:X4} with {bits} bits is not supported");
    }

    /// <summary>Passes over a chunk and its padding. Returns it if it fits the buffer, as all those we need do.</summary>
    private Span<byte> ReadChunk(uint size)
    {
        for (var left = (long)size + (size & 1); left > 0; left -= bytes.Length)
            Fill(bytes.AsSpan(0, (int)Math.Min(left, bytes.Length)));
        return size < bytes.Length ? bytes.AsSpan(0, (int)size) : [];
    }

    private void Fill(Span<byte> buffer)
    {
        if (stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) < buffer.Length)
            throw new InvalidDataException("the WAV ends before its audio begins");
    }
}
