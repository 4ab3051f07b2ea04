namespace Readback.Speech.AudioFormat;

/// <summary>
/// Writes mono samples to a stream, in every channel of a format, as a WAV file or bare. It never closes the stream.
/// </summary>
internal sealed class AudioWriter(Stream stream, SampleCodec codec, bool isWave)
{
    /// <summary>Its format has the field for the size of an extension, as System.Speech's files do.</summary>
    private const int HeaderBytes = 46;

    private byte[] bytes = [];
    private long dataBytes;
    private bool hasHeader;

    /// <summary>Where the header is, if the stream can go back to it.</summary>
    private long? start;

    /// <param name="samples">How many will come, if that is known.</param>
    public void Begin(long? samples = null)
    {
        if (!isWave || hasHeader)
            return;
        (hasHeader, start) = (true, stream.CanSeek ? stream.Position : null);
        stream.Write(Header(samples * codec.FrameBytes));
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        Begin();
        var (size, length) = (codec.SampleBytes, samples.Length * codec.FrameBytes);
        if (bytes.Length < length)
            bytes = new byte[length];
        for (var at = 0; at < length; at += size)
            codec.Encode(samples[at / codec.FrameBytes], bytes.AsSpan(at, size));

        // The program may have rewound the stream, to play what was written so far.
        if (start is { } first)
            stream.Position = Math.Min(stream.Length, first + HeaderBytes + dataBytes);
        stream.Write(bytes, 0, length);
        dataBytes += length;
    }

    /// <summary>Makes what has been written a whole file. More may follow.</summary>
    public void Flush()
    {
        Begin();
        if (start is { } first)
        {
            stream.Position = first;
            stream.Write(Header(dataBytes));
            stream.Position += dataBytes;
        }

        stream.Flush();
    }

    /// <summary>A length that is unknown is all ones, which readers take as "to the end".</summary>
    private byte[] Header(long? length)
    {
        const int FormatBytes = 18;
        var (header, format) = (new byte[HeaderBytes], codec.Format);
        using var fields = new BinaryWriter(new MemoryStream(header));
        fields.Write("RIFF"u8);
        fields.Write(uint.CreateSaturating(length + HeaderBytes - 8 ?? long.MaxValue));
        fields.Write("WAVEfmt "u8);
        fields.Write(FormatBytes);
        fields.Write((short)format.EncodingFormat);
        fields.Write((short)format.ChannelCount);
        fields.Write(format.SamplesPerSecond);
        fields.Write(format.SamplesPerSecond * codec.FrameBytes);
        fields.Write((short)codec.FrameBytes);
        fields.Write((short)format.BitsPerSample);
        fields.Write((short)0);
        fields.Write("data"u8);
        fields.Write(uint.CreateSaturating(length ?? long.MaxValue));
        return header;
    }
}
