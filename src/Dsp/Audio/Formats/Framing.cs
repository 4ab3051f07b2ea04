using System.Buffers.Binary;

namespace Readback.Dsp;

/// <summary>What the packaging of compressed audio shows without decoding it: what it is, and whether it is whole.</summary>
internal static class Framing
{
    public const int Mp3HeaderBytes = 4;

    private static ReadOnlySpan<short> Mpeg1Kilobits => [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0];

    private static ReadOnlySpan<short> Mpeg2Kilobits => [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0];

    private static ReadOnlySpan<int> Mpeg1Rates => [44100, 48000, 32000];

    /// <summary>The length of the ID3v2 tag that some bytes begin with; 0 if they do not.</summary>
    public static int Id3Length(ReadOnlySpan<byte> head) =>
        head.StartsWith("ID3"u8) && head is [_, _, _, _, _, var flags, var a, var b, var c, var d, ..] && (a | b | c | d) < 128
            ? ((flags & 0x10) == 0 ? 10 : 20) + (a << 21 | b << 14 | c << 7 | d)
            : 0;

    /// <summary>The length of the frame of MPEG layer III that some bytes begin with; 0 if they do not.</summary>
    public static int Mp3FrameLength(ReadOnlySpan<byte> head)
    {
        if (head is not [0xFF, var kind, var rates, _, ..] || (kind & 0xE6) != 0xE2 || (kind & 0x18) == 0x08
            || (rates & 0x0C) == 0x0C)
            return 0;
        var version = kind >> 3 & 3;
        var hertz = Mpeg1Rates[rates >> 2 & 3] / version switch { 3 => 1, 2 => 2, _ => 4 };
        var bytes = (version == 3 ? 144_000 * Mpeg1Kilobits[rates >> 4] : 72_000 * Mpeg2Kilobits[rates >> 4]) / hertz;
        return bytes == 0 ? 0 : bytes + (rates >> 1 & 1);
    }

    /// <summary>Whether the last frame runs past the end. A cut that falls just between two frames cannot be seen.</summary>
    public static bool IsMp3Truncated(Stream stream)
    {
        Span<byte> head = stackalloc byte[10];
        long at = Id3Length(ReadAt(stream, 0, head));
        while (Mp3FrameLength(ReadAt(stream, at, head)) is > 0 and var length)
            at += length;
        return at > stream.Length || ReadAt(stream, at, head) is [0xFF, ..] and { Length: < Mp3HeaderBytes };
    }

    /// <summary>Whether the last whole page lacks the flag that ends a stream.</summary>
    public static bool IsOggTruncated(Stream stream)
    {
        const int HeaderBytes = 27;
        Span<byte> buffer = stackalloc byte[HeaderBytes + byte.MaxValue];
        var isEnded = false;
        for (var at = 0L; ReadAt(stream, at, buffer) is { Length: >= HeaderBytes } page && page.StartsWith("OggS"u8);)
        {
            var segments = page[HeaderBytes - 1];
            at += HeaderBytes + segments;
            foreach (var size in page[HeaderBytes..Math.Min(page.Length, HeaderBytes + segments)])
                at += size;
            isEnded = (page[5] & 4) != 0 && at <= stream.Length;
        }

        return !isEnded;
    }

    /// <summary>How many samples of each channel a FLAC's first block promises; 0 if its writer did not know.</summary>
    public static long FlacLength(Stream stream)
    {
        Span<byte> buffer = stackalloc byte[26];
        var head = ReadAt(stream, Id3Length(ReadAt(stream, 0, buffer)), buffer);
        return head.Length < buffer.Length ? 0 : BinaryPrimitives.ReadInt64BigEndian(head[18..]) & ((1L << 36) - 1);
    }

    /// <summary>Leaves the stream's position as it was.</summary>
    public static Span<byte> ReadAt(Stream stream, long position, Span<byte> buffer)
    {
        var before = stream.Position;
        stream.Position = position;
        var count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        stream.Position = before;
        return buffer[..count];
    }
}
