using System.Numerics;

namespace Readback.Dsp;

/// <summary>
/// Reads the WebM that browsers record: one track of Opus, a packet to a block (RFC 9559). FFmpeg gets all other Matroska.
/// </summary>
internal static class Matroska
{
    private enum Id
    {
        Header = 0x1A45DFA3,
        Segment = 0x18538067,
        Info = 0x1549A966,
        TimestampScale = 0x2AD7B1,
        Tracks = 0x1654AE6B,
        TrackEntry = 0xAE,
        CodecPrivate = 0x63A2,
        ContentEncodings = 0x6D80,
        Cluster = 0x1F43B675,
        Timestamp = 0xE7,
        BlockGroup = 0xA0,
        Block = 0xA1,
        SimpleBlock = 0xA3,
        Void = 0xEC,
        Cues = 0x1C53BB6B,
        Tags = 0x1254C367,
        SeekHead = 0x114D9B74,
    }

    /// <summary>A track's number, a time of 16 bits, and flags.</summary>
    private const int BlockHeaderBytes = 4;
    private const int LacingFlags = 6;

    public static IEnumerable<IAudioDecoder> Demux(AudioSource source, Container container)
    {
        for (long start = 0, end; start < source.Length; start = end)
        {
            var survey = Survey(source, start);
            end = survey.End;
            yield return survey.IsPlainOpus
                ? new OpusDecoder(InOrder(Packets(source, start, end))) { IsTruncated = survey.IsTruncated }
                : new FfmpegDecoder(source.Slice(start, end - start), container, survey.IsTruncated);
        }
    }

    /// <summary>Walks one file, up to the header of any that was joined to it.</summary>
    private static (long End, bool IsPlainOpus, bool IsTruncated) Survey(AudioSource source, long start)
    {
        var (length, reached, promised) = (source.Length, start, start);
        var (tracks, lacedLead, hasOpus, isPlain, hasHoles) = (0, 0, false, true, false);
        foreach (var element in Elements(source, start).TakeWhile(element => element.Id != Id.Header || element.Start == start))
        {
            hasHoles |= element.Start != reached;
            (reached, promised) = (element.Next, Math.Max(promised, element.Offset + element.Size ?? 0));
            tracks += element.Id == Id.TrackEntry ? 1 : 0;
            hasOpus |= element.Id == Id.CodecPrivate && source.Peek(element.Offset, 8).SequenceEqual("OpusHead"u8);
            isPlain &= element.Id != Id.ContentEncodings;

            // A few blocks that seem to be laced are only damaged.
            lacedLead += !element.IsBlock ? 0 : IsLaced(source, element) ? 10 : -1;
        }

        var isJoined = reached > start && source.Peek(reached, 4) is [0x1A, 0x45, 0xDF, 0xA3];
        var isDamaged = hasHoles || (!isJoined && reached < length);
        return (isJoined ? reached : length, tracks == 1 && hasOpus && isPlain && lacedLead <= 0, isDamaged || promised > length);
    }

    private static bool IsLaced(AudioSource source, Element block) =>
        source.Peek(block.Offset, BlockHeaderBytes) is [var track, _, _, var flags]
        && (track < 0x80 || (flags & LacingFlags) != 0);

    /// <summary>Blocks have no checksum. A time that is later than the next block's is damaged, and opens no gap.</summary>
    private static IEnumerable<OpusPacket> InOrder(IEnumerable<OpusPacket> packets)
    {
        OpusPacket? held = null;
        foreach (var packet in packets)
        {
            if (held is { } earlier)
                yield return earlier.StartGranule > packet.StartGranule ? earlier with { StartGranule = null } : earlier;
            held = packet;
        }

        if (held is { } last)
            yield return last;
    }

    private static IEnumerable<OpusPacket> Packets(AudioSource source, long start, long end)
    {
        const double GranulesPerNanosecond = 48e-6;
        var (nanosecondsPerTick, clusterTicks) = (1_000_000L, (long?)null);
        foreach (var element in Elements(source, start).TakeWhile(element => element.Start < end && element.Next <= end))
        {
            if (element is { Id: Id.TimestampScale, Size: <= 8 })
                nanosecondsPerTick = ByteOrder.BigEndian.Read(source.Peek(element.Offset, (int)element.Size));
            else if (element.Id == Id.Cluster)
                clusterTicks = null;
            else if (element is { Id: Id.Timestamp, Size: <= 8 })
                clusterTicks ??= ByteOrder.BigEndian.Read(source.Peek(element.Offset, (int)element.Size));
            else if (element.Id == Id.CodecPrivate)
                yield return new OpusPacket(ContentOf(element));
            else if (element.IsBlock && ContentOf(element) is [_, var high, var low, _, .. var packet])
                yield return new OpusPacket(packet) { StartGranule = GranuleAt(clusterTicks + (short)(high << 8 | low)) };
        }

        byte[] ContentOf(Element element) =>
            [.. source.Peek(element.Offset, (int)Math.Min(element.Size ?? 0, OpusPacket.MaxBytes))];

        long? GranuleAt(long? ticks) => (long?)(ticks * GranulesPerNanosecond * nanosecondsPerTick);
    }

    /// <summary>
    /// A flat walk, which enters the elements that hold tracks and blocks. It has no need of their sizes, which a live recording
    /// leaves unknown. Among the blocks, it finds its way again after damage.
    /// </summary>
    private static IEnumerable<Element> Elements(AudioSource source, long start)
    {
        var (previous, isAmongBlocks) = (start, false);
        while (true)
        {
            var found = ReadElement(source, start);
            if (isAmongBlocks && start < source.Length && !IsPlausible(source, found))
                found = NextSound(source, previous + 1);
            if (found is not { } element)
                yield break;
            yield return element;
            isAmongBlocks = element.Id == Id.Cluster || (isAmongBlocks && element.Id is not (Id.Header or Id.Segment));
            (previous, start) = (element.Start, element.Next);
        }
    }

    private static bool IsOfFirstTrack(AudioSource source, Element block) => source.Peek(block.Offset, 1) is [0x81];

    /// <summary>A cluster holds blocks and a few small numbers, and only a few kinds of element follow it.</summary>
    private static bool IsPlausible(AudioSource source, Element? element) => element switch
    {
        { IsBlock: true, Size: <= OpusPacket.MaxBytes } block => block.Next <= source.Length && IsOfFirstTrack(source, block),
        { Id: Id.BlockGroup or Id.Cluster or Id.Header or Id.Segment or Id.Cues or Id.Tags or Id.SeekHead } => true,
        { Size: <= 8, Id: not (Id.TrackEntry or Id.ContentEncodings or Id.CodecPrivate or Id.TimestampScale) } => true,
        { Id: Id.Void } padding => padding.Next <= source.Length,
        _ => false,
    };

    /// <summary>
    /// The first cluster, or block of track 1, that another follows. Audio's bytes seldom pass for two in a row.
    /// </summary>
    private static Element? NextSound(AudioSource source, long start)
    {
        for (var at = start; at < source.Length; at++)
        {
            if (ReadElement(source, at) is not { } element || !IsSound(element))
                continue;
            if (element.Id == Id.Cluster || (ReadElement(source, element.Next) is { } next && IsSound(next)))
                return element;
        }

        return null;

        bool IsSound(Element one) => one.Id == Id.Cluster
            || (one is { IsBlock: true, Size: <= OpusPacket.MaxBytes } && IsOfFirstTrack(source, one));
    }

    /// <summary>An ID and a size are each an integer whose leading zeros count its further bytes (RFC 8794).</summary>
    private static Element? ReadElement(AudioSource source, long start)
    {
        var header = source.Peek(start, 12);
        var idBytes = IntegerLength(header);
        if (idBytes is 0 or > 4 || IntegerLength(header[idBytes..]) is not (> 0 and var sizeBytes))
            return null;
        var unknown = (1L << 7 * sizeBytes) - 1;
        var size = ByteOrder.BigEndian.Read(header.Slice(idBytes, sizeBytes)) & unknown;
        var id = (Id)ByteOrder.BigEndian.Read(header[..idBytes]);
        return new Element(id, start, start + idBytes + sizeBytes, size == unknown ? null : size);
    }

    private static int IntegerLength(ReadOnlySpan<byte> bytes) =>
        bytes is [not 0 and var first, ..] && 8 - BitOperations.Log2(first) is var length && length <= bytes.Length ? length : 0;

    /// <param name="Offset">Of its content.</param>
    private readonly record struct Element(Id Id, long Start, long Offset, long? Size)
    {
        public bool IsBlock => Id is Id.Block or Id.SimpleBlock;

        public long Next => Id is Id.Segment or Id.Info or Id.Tracks or Id.TrackEntry or Id.Cluster or Id.BlockGroup
            ? Offset
            : Offset + (Size ?? 0);
    }
}
