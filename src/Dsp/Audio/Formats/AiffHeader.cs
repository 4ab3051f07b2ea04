using System.Buffers.Binary;
using System.Text;

namespace Readback.Dsp;

/// <summary>Reads the header of an AIFF or AIFF-C, and leaves the stream at the first sample.</summary>
internal static class AiffHeader
{
    public static bool Begins(ReadOnlySpan<byte> head) => head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8);

    /// <summary>The format may come after the sound, which takes a stream that seeks.</summary>
    public static PcmFormat Read(Stream stream)
    {
        var chunks = new ChunkReader(stream, isBigEndian: true);
        PcmFormat? format = null;
        long? sound = null;
        while (true)
        {
            var (name, size) = chunks.Next();
            if (name == "SSND" && format is not null)
            {
                var offset = BinaryPrimitives.ReadUInt32BigEndian(chunks.Read(8));
                chunks.Read(offset);
                return format with { Length = PcmFormat.StatedLength((long)size - 8 - offset) };
            }

            if (name == "SSND")
                sound = stream.CanSeek
                    ? stream.Position - 8
                    : throw new InvalidDataException("the AIFF's format comes too late for a pipe");
            var content = chunks.Content(size);
            if (name != "COMM" || format is not null)
                continue;
            format = ReadFormat(content);
            if (sound is { } position)
                stream.Position = position;
        }
    }

    private static PcmFormat ReadFormat(ReadOnlySpan<byte> chunk)
    {
        if (chunk.Length < 18)
            throw new InvalidDataException("the AIFF's format chunk is too short");
        var bytes = (BinaryPrimitives.ReadUInt16BigEndian(chunk[6..]) + 7) / 8;
        var compression = chunk.Length >= 22 ? Encoding.Latin1.GetString(chunk[18..22]) : "NONE";
        var unsupported = new InvalidDataException($"AIFF encoding '{compression}' with {8 * bytes} bits is not supported");
        (var coding, bytes) = compression.ToLowerInvariant() switch
        {
            "none" or "twos" or "sowt" or "in24" or "in32" => (SampleCoding.Signed, bytes),
            "raw " => (SampleCoding.Unsigned, bytes),
            "fl32" => (SampleCoding.Float, 4),
            "fl64" => (SampleCoding.Float, 8),
            "alaw" => (SampleCoding.ALaw, 1),
            "ulaw" => (SampleCoding.MuLaw, 1),
            _ => throw unsupported,
        };

        // The rate is an 80-bit float: a biased exponent, then 64 bits of mantissa with the leading one written out.
        var rate = Math.ScaleB(
            BinaryPrimitives.ReadUInt64BigEndian(chunk[10..]), BinaryPrimitives.ReadUInt16BigEndian(chunk[8..]) - 16446);
        var channels = BinaryPrimitives.ReadUInt16BigEndian(chunk);
        var format = new PcmFormat(int.CreateSaturating(Math.Round(rate)), channels, coding, bytes, compression != "sowt");
        return format.IsSupported ? format : throw unsupported;
    }
}
