namespace Readback.Dsp;

/// <summary>Splits a chained Ogg file (RFC 3533) into its links, and gives each to the decoder of its codec.</summary>
internal static class Ogg
{
    public const int PageHeaderBytes = 27;
    public const int FirstPageFlag = 2, LastPageFlag = 4;

    /// <summary>NVorbis 0.10.5 misplaces the residues of more channels, and reports nothing.</summary>
    private const int MaxVorbisChannels = 2;

    public static IEnumerable<IAudioDecoder> Demux(AudioSource source, Container container)
    {
        for (var start = 0L; start < source.Length;)
        {
            var (end, isTruncated) = FindEndOfLink(source, start);
            yield return Open(source, start, source.Slice(start, end - start), container, isTruncated);
            start = end;
        }
    }

    public static int PageLength(ReadOnlySpan<byte> page)
    {
        var length = PageHeaderBytes + page[PageHeaderBytes - 1];
        foreach (var segment in page[PageHeaderBytes..Math.Min(page.Length, length)])
            length += segment;
        return length;
    }

    private static IAudioDecoder Open(AudioSource source, long start, StreamSlice link, Container container, bool isTruncated)
    {
        var firstPacket = start + PageHeaderBytes + source.PeekHeader(start, PageHeaderBytes)[^1];
        var codec = source.PeekHeader(firstPacket, 12);
        var pages = OggPage.Read(source, start, start + link.Length);
        if (codec.StartsWith("OpusHead"u8))
            return new OpusDecoder(OpusPackets(pages)) { IsTruncated = isTruncated };
        if (codec.StartsWith("\u0001vorbis"u8))
        {
            return codec[11] <= MaxVorbisChannels
                ? new VorbisDecoder(pages) { IsTruncated = isTruncated }
                : new FfmpegDecoder(link, container.With($"{codec[11]} channels of Vorbis"), isTruncated);
        }

        if (!codec.StartsWith("\u007FFLAC"u8))
            return new FfmpegDecoder(link, container.With(codec.StartsWith("Speex"u8) ? "Speex" : "this codec"), isTruncated);
        var stream = Flac.ReadStreamInfo(source, firstPacket + 9) with { IsTruncated = isTruncated };
        return MiniAudioDecoder.Open(link, container.With("FLAC"), stream);
    }

    /// <summary>The identification header, and then the audio: the comment header between them is left out (RFC 7845).</summary>
    private static IEnumerable<OpusPacket> OpusPackets(IEnumerable<OggPage> pages)
    {
        const int HeaderPackets = 2;
        var count = 0;
        foreach (var (contents, granule, followsHole, isLast) in pages)
        {
            var packets = Array.ConvertAll(contents, bytes => new OpusPacket(bytes) { EndGranule = isLast ? granule : null });
            if (packets is [var first, ..] && count >= HeaderPackets + (isLast ? 1 : 0))
                packets[0] = first with { StartGranule = granule - packets.Sum(one => one.Granules), FollowsHole = followsHole };
            foreach (var packet in packets.Where(_ => ++count != HeaderPackets))
                yield return packet;
        }
    }

    /// <summary>
    /// A link's streams all begin before any of their audio, so a first page after that begins the next link. A link is truncated
    /// if its last whole page does not end a stream.
    /// </summary>
    private static (long End, bool IsTruncated) FindEndOfLink(AudioSource source, long start)
    {
        var (at, length) = (start, source.Length);
        var (hasBegun, hasEnded) = (false, false);
        while (source.Peek(at, PageHeaderBytes + byte.MaxValue) is { Length: >= PageHeaderBytes } page)
        {
            var isFirst = (page[5] & FirstPageFlag) != 0;
            if (isFirst && hasBegun)
                return (at, !hasEnded);
            var next = at + PageLength(page);
            hasBegun |= !isFirst;
            hasEnded = (page[5] & LastPageFlag) != 0 && next <= length;

            // A page that no other follows was cut short, or has a tag after it.
            at = source.Peek(next, 4).SequenceEqual("OggS"u8) ? next : source.Find("OggS\0"u8, at + 1);
        }

        return (length, !hasEnded);
    }
}
