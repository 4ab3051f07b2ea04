using System.Numerics.Tensors;
using NAudio.Wave;

namespace Readback.Dsp;

/// <summary>Streams any supported recording as 16 kHz mono, in constant memory. The format is known by content.</summary>
internal sealed class AudioReader : IDisposable
{
    public const int MinRate = 8000;
    public const int MaxRate = 192000;
    private const int MaxChannels = 32;

    private readonly string name;
    private readonly Stream? stream;
    private readonly IAudioDecoder decoder;
    private readonly Downmixer downmixer;
    private readonly Resampler resampler;
    private readonly float[] interleaved;
    private float? offset;
    private bool ended;

    private AudioReader(string name, Stream? stream, Func<IAudioDecoder> open)
    {
        (this.name, this.stream) = (name, stream);
        try
        {
            decoder = open();
            if (decoder.SampleRate is < MinRate or > MaxRate)
                throw new InvalidDataException($"its rate of {decoder.SampleRate} Hz is outside the limit of 8 to 192 kHz");
            if (decoder.Channels is < 1 or > MaxChannels)
                throw new InvalidDataException($"its {decoder.Channels} channels are outside the limit of 1 to {MaxChannels}");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            decoder?.Dispose();
            stream?.Dispose();
            throw Unreadable(error);
        }

        var frames = decoder.SampleRate / Timing.FramesPerSecond;
        interleaved = new float[frames * decoder.Channels];
        downmixer = new Downmixer(decoder.Channels, frames);
        resampler = new Resampler(decoder.SampleRate, Timing.SampleRate);
    }

    /// <inheritdoc cref="IAudioDecoder.IsTruncated"/>
    public bool IsTruncated => decoder.IsTruncated;

    /// <summary>Raw G.722 has no header, so it alone is known by its name.</summary>
    public static AudioReader Open(string path)
    {
        var file = InputFile.Open(path);
        return path.EndsWith(".g722", StringComparison.OrdinalIgnoreCase)
            ? new(path, file, () => new G722Decoder(file))
            : From(file, path);
    }

    /// <summary>Takes over a stream.</summary>
    /// <inheritdoc cref="AudioSource.Decode" path="/param"/>
    public static AudioReader From(Stream stream, string name, int? rawRate = null)
    {
        var source = new AudioSource(stream);
        return new AudioReader(name, source, () => source.Decode(rawRate));
    }

    public static AudioReader From(ISampleProvider provider)
    {
        ArgumentNullException.ThrowIfNull(provider);
        return new AudioReader("sample provider", stream: null, () => new ProviderDecoder(provider));
    }

    public static float[] ReadAll(string path)
    {
        using var reader = Open(path);
        return reader.ReadToEnd();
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

    /// <param name="maxSamples">It stops soon after this many.</param>
    public float[] ReadToEnd(int maxSamples = int.MaxValue)
    {
        var samples = new List<float>();
        while (samples.Count <= maxSamples && Read() is { IsEmpty: false } block)
            samples.AddRange(block);
        return [.. samples];
    }

    public void Dispose()
    {
        decoder.Dispose();
        stream?.Dispose();
    }

    /// <summary>
    /// A DC offset that outweighs the sound at the start would be heard as a click there, and another at the end.
    /// </summary>
    private static float EvidentOffset(ReadOnlySpan<float> first)
    {
        var mean = TensorPrimitives.Sum(first) / first.Length;
        return 2 * mean * mean > Decibels.MeanPower(first) ? mean : 0;
    }

    private Span<float> ReadMono()
    {
        int count;
        try
        {
            count = decoder.Read(interleaved);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Unreadable(error);
        }

        var mono = downmixer.Mix(interleaved.AsSpan(0, count));
        if (!mono.IsEmpty)
            TensorPrimitives.Subtract<float>(mono, offset ??= EvidentOffset(mono), mono);
        return mono;
    }

    /// <summary>The codec packages throw all kinds of exception on damaged data; each means the same to a user.</summary>
    private ReadbackException Unreadable(Exception error)
    {
        var explainsItself = error is InvalidDataException or IOException || stream is null;
        return new ReadbackException($"{name}: cannot read audio: {(explainsItself ? error.Message : "it is damaged")}", error);
    }
}
