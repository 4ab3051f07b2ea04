namespace Readback.Dsp;

/// <summary>Bytes of audio from a file or a pipe. It finds their format by looking ahead, and then gives them all.</summary>
internal sealed class AudioSource(Stream inner) : Stream
{
    /// <summary>Enough for any format's first bytes, and for an Ogg page to name its codec.</summary>
    private const int HeadBytes = 64;

    private Memory<byte> ahead;
    private FileStream? spool;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <param name="rawRate">If given, bytes in no known format are 16-bit mono PCM at this rate.</param>
    public IAudioDecoder Decode(int? rawRate)
    {
        var head = Peek(HeadBytes);
        if (head.IsEmpty)
            throw new InvalidDataException("it is empty");
        if (head.Length >= 12 && (WavHeader.Begins(head) || AiffHeader.Begins(head)))
        {
            var stream = inner.CanSeek ? Seekable() : this;
            return new PcmDecoder(stream, WavHeader.Begins(head) ? WavHeader.Read(stream) : AiffHeader.Read(stream));
        }

        if (head.StartsWith("OggS"u8))
            return head.IndexOf("OpusHead"u8) >= 0 ? new OggOpusDecoder(Seekable()) : new OggVorbisDecoder(Seekable());
        if (head.StartsWith("fLaC"u8) || Framing.Id3Length(head) > 0 || HasTwoMp3Frames())
        {
            var stream = Seekable();
            return new MiniAudioDecoder(
                stream, isFlac: Framing.ReadAt(stream, Framing.Id3Length(head), new byte[4]).SequenceEqual("fLaC"u8));
        }

        return rawRate is { } rate
            ? new PcmDecoder(this, new PcmFormat(rate, Channels: 1, SampleCoding.Signed, SampleBytes: 2))
            : throw new InvalidDataException("it is not WAV, AIFF, FLAC, MP3, Ogg Vorbis or Ogg Opus");
    }

    public override int Read(Span<byte> buffer)
    {
        if (ahead.IsEmpty)
            return inner.Read(buffer);
        var count = Math.Min(ahead.Length, buffer.Length);
        ahead.Span[..count].CopyTo(buffer);
        ahead = ahead[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        spool?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>One header is too easily a sample of raw PCM.</summary>
    private bool HasTwoMp3Frames() => Framing.Mp3FrameLength(ahead.Span) is > 0 and var length
        && Peek(length + Framing.Mp3HeaderBytes) is var both && both.Length > length
        && both[length..].StartsWith(both[..2]) && Framing.Mp3FrameLength(both[length..]) > 0;

    private ReadOnlySpan<byte> Peek(int count)
    {
        var bytes = new byte[Math.Max(count, ahead.Length)];
        ahead = bytes.AsMemory(0, ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        return ahead.Span;
    }

    /// <summary>The codec packages seek, so a pipe is first copied to a temporary file.</summary>
    private Stream Seekable()
    {
        if (!inner.CanSeek)
        {
            spool = new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 12, FileOptions.DeleteOnClose);
            CopyTo(spool);
        }

        var stream = spool ?? inner;
        stream.Position = 0;
        return stream;
    }
}
