namespace Readback.Speech.AudioFormat;

public enum AudioBitsPerSample { Eight = 8, Sixteen = 16 }

public enum AudioChannel { Mono = 1, Stereo = 2 }

public enum EncodingFormat { Pcm = 1, ALaw = 6, ULaw = 7 }

/// <summary>How audio is laid out in bytes.</summary>
public class SpeechAudioFormatInfo
{
    private readonly byte[] formatSpecificData;

    public SpeechAudioFormatInfo(int samplesPerSecond, AudioBitsPerSample bitsPerSample, AudioChannel channel)
        : this(
            EncodingFormat.Pcm,
            samplesPerSecond,
            (int)bitsPerSample,
            (int)channel,
            averageBytesPerSecond: samplesPerSecond * (int)channel * (int)bitsPerSample / 8,
            blockAlign: (int)channel * (int)bitsPerSample / 8,
            formatSpecificData: null)
    {
    }

    public SpeechAudioFormatInfo(
        EncodingFormat encodingFormat,
        int samplesPerSecond,
        int bitsPerSample,
        int channelCount,
        int averageBytesPerSecond,
        int blockAlign,
        byte[]? formatSpecificData)
    {
        EncodingFormat = encodingFormat;
        SamplesPerSecond = Require.Within(samplesPerSecond, 1, int.MaxValue);
        BitsPerSample = Require.Within(bitsPerSample, 1, short.MaxValue);
        ChannelCount = Require.Within(channelCount, 1, short.MaxValue);
        (AverageBytesPerSecond, BlockAlign) = (averageBytesPerSecond, blockAlign);
        this.formatSpecificData = [.. formatSpecificData ?? []];
    }

    public int AverageBytesPerSecond { get; }

    public int BitsPerSample { get; }

    public int BlockAlign { get; }

    public int ChannelCount { get; }

    public EncodingFormat EncodingFormat { get; }

    public int SamplesPerSecond { get; }

    /// <summary>What the library hears and speaks in.</summary>
    internal static SpeechAudioFormatInfo Native { get; } = new(16000, AudioBitsPerSample.Sixteen, AudioChannel.Mono);

    public byte[] FormatSpecificData() => [.. formatSpecificData];

    public override bool Equals(object? obj) => obj is SpeechAudioFormatInfo other
        && (EncodingFormat, SamplesPerSecond, BitsPerSample, ChannelCount, AverageBytesPerSecond, BlockAlign)
            == (other.EncodingFormat, other.SamplesPerSecond, other.BitsPerSample, other.ChannelCount,
                other.AverageBytesPerSecond, other.BlockAlign)
        && formatSpecificData.SequenceEqual(other.formatSpecificData);

    public override int GetHashCode() => HashCode.Combine(EncodingFormat, SamplesPerSecond, BitsPerSample, ChannelCount);

    internal TimeSpan DurationOf(long samples) => new(samples * TimeSpan.TicksPerSecond / SamplesPerSecond);

    internal long SamplesIn(TimeSpan time) => (long)Math.Round(time.TotalSeconds * SamplesPerSecond);
}
