using System.Buffers.Binary;
using System.IO.Compression;

namespace Readback.Modeling;

/// <summary>
/// Makes a Brotli stream of a file's content. Weights hardly compress, yet decoding them would be a fifth of a program's start,
/// and take a window of 4 MB. So such content goes in uncompressed meta-blocks (RFC 7932, section 9), which any decoder copies.
/// </summary>
internal static class BrotliBody
{
    private const double MaxCompressedShare = 0.85;

    /// <summary>The most that a length of four nibbles can state.</summary>
    private const int BlockLength = 1 << 16;

    /// <summary>ISLAST and ISLASTEMPTY.</summary>
    private const byte EndOfStream = 0b11;

    public static byte[] Of(ReadOnlySpan<byte> content, CompressionLevel level)
    {
        using var body = new MemoryStream();
        using (var encoder = new BrotliStream(body, level, leaveOpen: true))
            encoder.Write(content);
        return content.IsEmpty || body.Length <= MaxCompressedShare * content.Length ? body.ToArray() : Uncompressed(content);
    }

    private static byte[] Uncompressed(ReadOnlySpan<byte> content)
    {
        using var body = new MemoryStream();
        Span<byte> header = stackalloc byte[sizeof(int)];
        for (var at = 0; at < content.Length; at += BlockLength)
        {
            // From the lowest bit: ISLAST and two of MNIBBLES, all zero; MLEN - 1; ISUNCOMPRESSED; and padding to three bytes.
            // One more zero begins the stream, and asks for the window of 64 KB.
            var block = content.Slice(at, Math.Min(BlockLength, content.Length - at));
            var bits = (block.Length - 1) << 3 | 1 << 19;
            BinaryPrimitives.WriteInt32LittleEndian(header, at == 0 ? bits << 1 : bits);
            body.Write(header[..3]);
            body.Write(block);
        }

        body.WriteByte(EndOfStream);
        return body.ToArray();
    }
}
