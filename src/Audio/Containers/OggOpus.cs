using System.Buffers.Binary;

namespace Readback.Dsp;

/// <summary>Takes the packets of Opus out of one link of an Ogg file (RFC 7845). NVorbis would stop at a damaged page.</summary>
internal static class OggOpus
{
    private const int HeaderPackets = 2;
    private const int ContinuedFlag = 1;
    private const int GranuleOffset = 6, SerialOffset = 14, SequenceOffset = 18, ChecksumOffset = 22;

    /// <summary>Ogg's CRC-32 has the usual polynomial, but is not reflected as the one in System.IO.Hashing is.</summary>
    private static readonly uint[] CrcTable =
    [
        .. Enumerable.Range(0, 256).Select(octet =>
            Enumerable.Range(0, 8).Aggregate((uint)octet << 24, (crc, _) => crc << 1 ^ (crc >> 31) * 0x04C11DB7)),
    ];

    /// <summary>The identification header, and then the audio: the comment header between them is left out.</summary>
    public static IEnumerable<OpusPacket> Packets(AudioSource source, long start, long end)
    {
        var (open, count, sequence) = (new List<byte>(), 0, -1);
        foreach (var page in Pages(source, start, end))
        {
            var expected = sequence + 1;
            sequence = BinaryPrimitives.ReadInt32LittleEndian(page.AsSpan(SequenceOffset));
            var followsHole = sequence != expected;
            if (followsHole)
                open.Clear();
            var packets = Unlace(page, open).Skip(followsHole ? page[5] & ContinuedFlag : 0).ToList();
            var granule = BinaryPrimitives.ReadInt64LittleEndian(page.AsSpan(GranuleOffset));
            var isLast = (page[5] & Ogg.LastPageFlag) != 0;

            // A page tells only where it ends. The last may say less than that, to cut off the padding.
            if (packets is [var first, ..] && count >= HeaderPackets + (isLast ? 1 : 0))
                packets[0] = first with { StartGranule = granule - packets.Sum(one => one.Granules), FollowsHole = followsHole };
            foreach (var packet in packets)
            {
                if (++count != HeaderPackets)
                    yield return packet with { EndGranule = isLast ? granule : null };
            }
        }
    }

    /// <param name="open">The packet that is not yet finished, before the page and after it.</param>
    private static IEnumerable<OpusPacket> Unlace(byte[] page, List<byte> open)
    {
        var at = Ogg.PageHeaderBytes + page[Ogg.PageHeaderBytes - 1];
        foreach (var length in page[Ogg.PageHeaderBytes..at])
        {
            open.AddRange(page.AsSpan(at, Math.Min(length, OpusPacket.MaxBytes - open.Count)));
            at += length;
            if (length == byte.MaxValue)
                continue;
            yield return new OpusPacket(open.ToArray());
            open.Clear();
        }
    }

    /// <summary>Those of the link's first stream that are whole.</summary>
    private static IEnumerable<byte[]> Pages(AudioSource source, long start, long end)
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
