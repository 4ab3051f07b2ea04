namespace Readback.Dsp;

/// <summary>Walks the frames of MPEG audio, layers II and III (ISO/IEC 11172-3 and 13818-3).</summary>
internal static class MpegAudio
{
    /// <summary>An encoder's Xing or Info tag follows the first frame's header and side information.</summary>
    private const int TaggedHeaderBytes = 42;

    private static ReadOnlySpan<short> Layer2Kilobits => [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0];

    private static ReadOnlySpan<short> Layer3Kilobits => [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0];

    private static ReadOnlySpan<short> Mpeg2Kilobits => [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0];

    private static ReadOnlySpan<int> Mpeg1Rates => [44100, 48000, 32000];

    /// <summary>
    /// Joined files are decoded one by one, since miniaudio keeps the first one's rate and stops at the length in its tag.
    /// </summary>
    public static IEnumerable<IAudioDecoder> Demux(AudioSource source, Container container)
    {
        var length = source.Length;
        var start = NextFrame(source, 0, length) ?? throw new InvalidDataException("no MP3 frames follow its ID3 tag");
        while (true)
        {
            var stream = StreamOf(source.Peek(start, TaggedHeaderBytes));
            var end = start + FrameSync.Mpeg.FrameLengthAt(source, start);
            long? next;
            while ((next = NextFrame(source, end, length)) is { } frame
                && Continues(stream, source.Peek(frame, TaggedHeaderBytes)))
                end = frame + FrameSync.Mpeg.FrameLengthAt(source, frame);

            // A cut that falls just between two frames cannot be seen.
            var isTruncated = end > length || (next is null && source.Peek(end, 6) is [0xFF, ..] and { Length: < 6 });
            yield return MiniAudioDecoder.Open(
                source.Slice(start, Math.Min(end, length) - start), container, stream with { IsTruncated = isTruncated });
            if (next is null)
                break;
            start = next.Value;
        }
    }

    /// <summary>The length of the ID3v2 tag at an offset; 0 if there is none.</summary>
    public static int Id3Length(AudioSource source, long offset) =>
        source.Peek(offset, 10) is [(byte)'I', (byte)'D', (byte)'3', < 5, _, var flags, var a, var b, var c, var d]
            && (a | b | c | d) < 128
            ? ((flags & 0x10) == 0 ? 10 : 20) + (a << 21 | b << 14 | c << 7 | d)
            : 0;

    /// <summary>The length of the frame that some bytes begin with; 0 if they do not.</summary>
    public static int FrameLength(ReadOnlySpan<byte> header)
    {
        if (header is not [0xFF, >= 0xE0 and var kind, var rates, _, _, _, ..])
            return 0;
        var (version, layer) = (kind >> 3 & 3, 4 - (kind >> 1 & 3));
        if (version == 1 || layer is not (2 or 3) || (rates >> 2 & 3) == 3)
            return 0;
        var isMpeg1 = version == 3;
        var kilobits = (!isMpeg1 ? Mpeg2Kilobits : layer == 2 ? Layer2Kilobits : Layer3Kilobits)[rates >> 4];
        var samples = isMpeg1 || layer == 2 ? 1152 : 576;
        return kilobits == 0 ? 0 : samples * kilobits * 125 / SampleRate(header) + (rates >> 1 & 1);
    }

    private static int SampleRate(ReadOnlySpan<byte> header) =>
        Mpeg1Rates[header[2] >> 2 & 3] / (header[1] >> 3 & 3) switch { 3 => 1, 2 => 2, _ => 4 };

    private static StreamInfo StreamOf(ReadOnlySpan<byte> header) =>
        new(SampleRate(header), Channels: header[3] >> 6 == 3 ? 1 : 2);

    private static bool Continues(StreamInfo stream, ReadOnlySpan<byte> header) =>
        StreamOf(header) == stream && header.IndexOf("Xing"u8) < 0 && header.IndexOf("Info"u8) < 0;

    /// <summary>Passes over tags and damage.</summary>
    private static long? NextFrame(AudioSource source, long offset, long end) => FrameSync.Mpeg.FrameLengthAt(source, offset) > 0
        ? offset
        : FrameSync.Mpeg.Find(source, offset + Id3Length(source, offset), end);
}
