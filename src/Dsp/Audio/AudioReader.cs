using System.Runtime.InteropServices;

namespace Readback.Dsp;

/// <summary>Streams any supported recording as 16 kHz mono, in constant memory. The format is known by content.</summary>
internal sealed class AudioReader : IDisposable
{
    public const int LowestRate = 8000;
    public const int HighestRate = 192000;
    private const int MostChannels = 32;

    private readonly string name;
    private readonly Stream stream;
    private readonly IAudioDecoder decoder;
    private readonly Resampler resampler;
    private readonly float[] interleaved;
    private bool ended;

    /// <summary>Takes over the stream. Only WAV can be read from one that does not seek.</summary>
    public AudioReader(Stream stream, string name)
    {
        this.name = name;
        this.stream = stream;
        try
        {
            // Raw G.722 has no header, so it alone is known by its name.
            decoder = name.EndsWith(".g722", StringComparison.OrdinalIgnoreCase)
                ? new G722Decoder(stream)
                : ChooseDecoder(stream);
            if (decoder.SampleRate is < LowestRate or > HighestRate)
                throw new InvalidDataException($"its rate of {decoder.SampleRate} Hz is outside the limit of 8 to 192 kHz");
            if (decoder.Channels is < 1 or > MostChannels)
                throw new InvalidDataException($"its {decoder.Channels} channels are outside the limit of 1 to {MostChannels}");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            stream.Dispose();
            throw Unreadable(error);
        }

        resampler = new Resampler(decoder.SampleRate, Timing.SampleRate);
        interleaved = new float[decoder.SampleRate / Timing.FramesPerSecond * decoder.Channels];
    }

    /// <inheritdoc cref="IAudioDecoder.IsTruncated"/>
    public bool IsTruncated => decoder.IsTruncated;

    public static AudioReader Open(string path) => new(InputFile.Open(path), path);

    public static float[] ReadAll(string path)
    {
        using var reader = Open(path);
        var samples = new List<float>();
        for (var block = reader.Read(); !block.IsEmpty; block = reader.Read())
            samples.AddRange(block);
        return CollectionsMarshal.AsSpan(samples).ToArray();
    }

    /// <summary>Returns the next 10 ms or so, valid until the next call; nothing at the end.</summary>
    public ReadOnlySpan<float> Read()
    {
        while (!ended)
        {
            var mono = ReadMono();
            ended = mono.IsEmpty;
            var block = ended ? resampler.Flush() : resampler.Process(mono);
            if (!block.IsEmpty)
                return block;
        }

        return [];
    }

    public void Dispose()
    {
        decoder.Dispose();
        stream.Dispose();
    }

    private static IAudioDecoder ChooseDecoder(Stream stream)
    {
        Span<byte> head = stackalloc byte[64];
        if (stream.ReadAtLeast(head[..12], 12, throwOnEndOfStream: false) == 0)
            throw new InvalidDataException("it is empty");
        if ((head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8)) && head[8..].StartsWith("WAVE"u8))
            return new WavDecoder(stream);
        if (!stream.CanSeek)
            throw new InvalidDataException("only WAV can be read from a pipe");

        stream.ReadAtLeast(head[12..], head.Length - 12, throwOnEndOfStream: false);
        stream.Position = 0;
        if (head.StartsWith("OggS"u8))
            return head.IndexOf("OpusHead"u8) >= 0 ? new OggOpusDecoder(stream) : new OggVorbisDecoder(stream);
        if (head.StartsWith("fLaC"u8))
            return new MiniAudioDecoder(stream, "flac");
        if (head.StartsWith("ID3"u8) || (head[0] == 0xFF && (head[1] & 0xE6) == 0xE2))
            return new MiniAudioDecoder(stream, "mp3");
        throw new InvalidDataException("it is not WAV, FLAC, MP3, Ogg Vorbis or Ogg Opus");
    }

    private Span<float> ReadMono()
    {
        var channels = decoder.Channels;
        int count;
        try
        {
            count = decoder.Read(interleaved) / channels;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Unreadable(error);
        }

        for (var i = 0; i < count; i++)
        {
            var sum = 0f;
            foreach (var sample in interleaved.AsSpan(i * channels, channels))
                sum += sample;
            interleaved[i] = float.IsFinite(sum) ? sum / channels : 0;
        }

        return interleaved.AsSpan(0, count);
    }

    /// <summary>The codec packages throw all kinds of exception on damaged data; each means the same to a user.</summary>
    private ReadbackException Unreadable(Exception error) =>
        new(
            $"{name}: cannot read audio: {(error is InvalidDataException or IOException ? error.Message : "it is damaged")}",
            error);
}
