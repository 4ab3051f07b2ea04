using System.Runtime.InteropServices;
using NVorbis;
using NVorbis.Contracts;

namespace Readback.Dsp;

/// <summary>
/// Decodes one Ogg stream of Vorbis, a page at a time. What is missing or damaged is silence. NVorbis's own reader of pages would
/// stop at a damaged one, and ignore their times.
/// </summary>
internal sealed class VorbisDecoder : IAudioDecoder
{
    private readonly PacketSource packets;
    private readonly StreamDecoder codec;
    private readonly GapFiller gaps;
    private readonly List<float> decoded = [];

    /// <summary>A sample of each channel, which is read ahead: only that shows that a page is over.</summary>
    private readonly float[] next;
    private bool hasNext;
    private long position;
    private long? origin;
    private Range unread = ..0;

    public VorbisDecoder(IEnumerable<OggPage> pages)
    {
        packets = new PacketSource(pages);
        codec = new StreamDecoder(packets);
        (gaps, next) = (new GapFiller(SampleRate), new float[Channels]);
        hasNext = codec.Read(next, 0, Channels) > 0;
    }

    public int SampleRate => codec.SampleRate;

    public int Channels => codec.Channels;

    public bool IsTruncated { get => field || gaps.IsDamaged || packets.HasHoles; init; }

    public int Read(Span<float> samples)
    {
        while (hasNext && unread.Start.Equals(unread.End))
            DecodePage(packets.Page!);
        if (gaps.Read(samples, Channels) is > 0 and var zeros)
            return zeros;
        var rest = CollectionsMarshal.AsSpan(decoded)[unread];
        var count = Math.Min(rest.Length, samples.Length / Channels * Channels);
        rest[..count].CopyTo(samples);
        unread = (unread.Start.Value + count)..unread.End;
        return count;
    }

    public void Dispose()
    {
        codec.Dispose();
        packets.Dispose();
    }

    private void DecodePage(OggPage page)
    {
        decoded.Clear();
        for (; hasNext && ReferenceEquals(packets.Page, page); hasNext = codec.Read(next, 0, Channels) > 0)
            decoded.AddRange(next);
        var count = decoded.Count / Channels;
        var due = page.Granule - (origin ??= page.IsLast ? 0 : page.Granule - count);
        position += gaps.Open(due - count - position);
        unread = ..(Channels * (page.IsLast ? (int)Math.Clamp(due - position, 0, count) : count));
        position += count;
    }

    private sealed class PacketSource : NVorbis.Contracts.IPacketProvider, IDisposable
    {
        /// <summary>It stands in for the comment header, which may hold a picture and then be cut short.</summary>
        private static readonly byte[] NoComments = [3, .. "vorbis"u8, .. new byte[8], 1];

        private readonly IEnumerator<(OggPage Page, byte[] Bytes)> all;
        private bool hasMore;

        public PacketSource(IEnumerable<OggPage> pages)
        {
            all = pages.SelectMany(page => page.Packets, (page, bytes) => (page, bytes is [3, ..] ? NoComments : bytes))
                .GetEnumerator();
            hasMore = all.MoveNext();
        }

        /// <summary>That of the last packet that was taken.</summary>
        public OggPage? Page { get; private set; }

        public bool HasHoles { get; private set; }

        public bool CanSeek => false;

        public int StreamSerial => 0;

        public IPacket? PeekNextPacket() => hasMore ? new Packet(all.Current.Bytes) : null;

        public IPacket? GetNextPacket()
        {
            var packet = PeekNextPacket();
            if (hasMore)
                (Page, HasHoles, hasMore) = (all.Current.Page, HasHoles || all.Current.Page.FollowsHole, all.MoveNext());
            return packet;
        }

        public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount) =>
            throw new NotSupportedException();

        public long GetGranuleCount() => throw new NotSupportedException();

        public void Dispose() => all.Dispose();
    }

    private sealed class Packet(byte[] bytes) : DataPacket
    {
        private int read;

        protected override int TotalBits => 8 * bytes.Length;

        public override void Reset()
        {
            read = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => read < bytes.Length ? bytes[read++] : -1;
    }
}
