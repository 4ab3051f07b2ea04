using System.Buffers.Binary;
using System.Text;

namespace Readback.Dsp;

/// <summary>Walks the chunks of a WAV or an AIFF, from the start of the file and without seeking.</summary>
internal sealed class ChunkReader
{
    private const int FileHeaderBytes = 12;

    private readonly Stream stream;
    private readonly bool isBigEndian;
    private readonly byte[] bytes = new byte[1 << 12];

    public ChunkReader(Stream stream, bool isBigEndian)
    {
        (this.stream, this.isBigEndian) = (stream, isBigEndian);
        Read(FileHeaderBytes);
    }

    /// <summary>Reads a chunk's header, and stands at its content.</summary>
    public (string Name, uint Size) Next()
    {
        var header = Read(8);
        return (
            Encoding.Latin1.GetString(header[..4]),
            isBigEndian
                ? BinaryPrimitives.ReadUInt32BigEndian(header[4..])
                : BinaryPrimitives.ReadUInt32LittleEndian(header[4..]));
    }

    /// <summary>Passes over a chunk's content and its padding. Returns it if it is short, as all those that matter are.</summary>
    public Span<byte> Content(uint size) => Read((long)size + (size & 1)) is { IsEmpty: false } padded ? padded[..(int)size] : [];

    /// <inheritdoc cref="Content"/>
    public Span<byte> Read(long count)
    {
        for (var left = count; left > 0; left -= bytes.Length)
        {
            var part = bytes.AsSpan(0, (int)Math.Min(left, bytes.Length));
            if (stream.ReadAtLeast(part, part.Length, throwOnEndOfStream: false) < part.Length)
                throw new InvalidDataException("it ends before its audio begins");
        }

        return count <= bytes.Length ? bytes.AsSpan(0, (int)count) : [];
    }
}
