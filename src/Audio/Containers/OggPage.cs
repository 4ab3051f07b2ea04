using System.Buffers.Binary;

namespace Readback.Dsp;

/// <summary>One page of an Ogg stream.</summary>
/// <param name="Packets">Those that end on it.</param>
/// <param name="Granule">
/// The time at which the last of them ends. On the last page it may be less, to cut off the padding.
/// </param>
/// <param name="FollowsHole">Whether pages before it were lost.</param>
internal sealed record OggPage(byte[][] Packets, long Granule, bool FollowsHole, bool IsLast)
{
    /// <summary>Only a comment with a picture is longer, and that is not read.</summary>
    private const int MaxPacketBytes = 1 << 18;
    private const int ContinuedFlag = 1;
    private const int GranuleOffset = 6, SerialOffset = 14, SequenceOffset = 18, ChecksumOffset = 22;

    /// <summary>Ogg's CRC-32 has the usual polynomial, but is not reflected as the one in System.IO.Hashing is.</summary>
    private static readonly uint[] CrcTable =
    [
        .. Enumerable.Range(0, 256).Select(octet =>
            Enumerable.Range(0, 8).Aggregate((uint)octet << 24, (crc, _) => crc << 1 ^ (crc >> 31) * 0x04C11DB7)),
    ];

    /// <summary>Those of the link's first stream that are whole.</summary>
    public static IEnumerable<OggPage> Read(AudioSource source, long start, long end)
    {
        var (open, sequence) = (new List<byte>(), -1);
        foreach (var page in WholePages(source, start, end))
        {
            var expected = sequence + 1;
            sequence = BinaryPrimitives.ReadInt32LittleEndian(page.AsSpan(SequenceOffset));
            var followsHole = sequence != expected;
            if (followsHole)
                open.Clear();
            yield return new OggPage(
                [.. Unlace(page, open).Skip(followsHole ? page[5] & ContinuedFlag : 0)],
                BinaryPrimitives.ReadInt64LittleEndian(page.AsSpan(GranuleOffset)),
                followsHole,
                IsLast: (page[5] & Ogg.LastPageFlag) != 0);
        }
    }

    /// <param name="open">The packet that is not yet finished, before the page and after it.</param>
    private static IEnumerable<byte[]> Unlace(byte[] page, List<byte> open)
    {
        var at = Ogg.PageHeaderBytes + page[Ogg.PageHeaderBytes - 1];
        foreach (var length in page[Ogg.PageHeaderBytes..at])
        {
            open.AddRange(page.AsSpan(at, Math.Min(length, MaxPacketBytes - open.Count)));
            at += length;
            if (length == byte.MaxValue)
                continue;
            yield return open.ToArray();
            open.Clear();
        }
    }

    private static IEnumerable<byte[]> WholePages(AudioSource source, long start, long end)
    {
        var serial = source.PeekHeader(start + SerialOffset, sizeof(int)).ToArray();
        for (var at = start; at + Ogg.PageHeaderBytes <= end;)
        {
            var length = Ogg.PageLength(source.Peek(at, Ogg.PageHeaderBytes + byte.MaxValue));
            var page = source.Peek(at, length).ToArray();
            var isWhole = page.Length == length && HasRightChecksum(page);
            if (isWhole && page.AsSpan(SerialOffset).StartsWith(serial))
                yield return page;
            at = isWhole ? at + length : source.Find("OggS\0"u8, at + 1);
        }
    }

    private static bool HasRightChecksum(byte[] page)
    {
        var crc = 0u;
        for (var i = 0; i < page.Length; i++)
            crc = crc << 8 ^ CrcTable[crc >> 24 ^ (i is >= ChecksumOffset and < ChecksumOffset + sizeof(uint) ? 0u : page[i])];
        return crc == BinaryPrimitives.ReadUInt32LittleEndian(page.AsSpan(ChecksumOffset));
    }
}
