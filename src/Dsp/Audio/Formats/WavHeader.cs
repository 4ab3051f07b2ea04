using System.Buffers.Binary;

namespace Readback.Dsp;

/// <summary>Reads the header of a RIFF or RF64 WAV, and leaves the stream at the first sample.</summary>
internal static class WavHeader
{
    private const ushort Extensible = 0xFFFE;

    public static bool Begins(ReadOnlySpan<byte> head) =>
        (head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8) || head.StartsWith("BW64"u8)) && head[8..].StartsWith("WAVE"u8);

    public static PcmFormat Read(Stream stream)
    {
        var chunks = new ChunkReader(stream, isBigEndian: false);
        PcmFormat? format = null;
        long? longLength = null;
        while (true)
        {
            var (name, size) = chunks.Next();
            if (name == "data")
            {
                return format is null
                    ? throw new InvalidDataException("the WAV has no format chunk before its data")
                    : format with { Length = PcmFormat.StatedLength(size) ?? longLength };
            }

            var content = chunks.Content(size);
            if (name == "fmt ")
                format = ReadFormat(content);
            else if (name == "ds64" && content.Length >= 16
                && BinaryPrimitives.ReadInt64LittleEndian(content[8..]) is > 0 and var length)
                longLength = length;
        }
    }

    private static PcmFormat ReadFormat(ReadOnlySpan<byte> chunk)
    {
        if (chunk.Length < 16)
            throw new InvalidDataException("the WAV's format chunk is too short");
        var code = BinaryPrimitives.ReadUInt16LittleEndian(chunk);
        var bits = BinaryPrimitives.ReadUInt16LittleEndian(chunk[14..]);
        if (code == Extensible && chunk.Length >= 26)
            code = BinaryPrimitives.ReadUInt16LittleEndian(chunk[24..]);
        var unsupported = new InvalidDataException($"WAV encoding 0x{code:X4} with {bits} bits is not supported");
        var coding = code switch
        {
            1 => bits > 8 ? SampleCoding.Signed : SampleCoding.Unsigned,
            3 => SampleCoding.Float,
            6 => SampleCoding.ALaw,
            7 => SampleCoding.MuLaw,
            _ => throw unsupported,
        };
        var channels = BinaryPrimitives.ReadUInt16LittleEndian(chunk[2..]);
        var format = new PcmFormat(BinaryPrimitives.ReadInt32LittleEndian(chunk[4..]), channels, coding, (bits + 7) / 8);
        return format.IsSupported ? format : throw unsupported;
    }
}
