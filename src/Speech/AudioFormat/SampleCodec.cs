using System.Buffers.Binary;
using NAudio.Codecs;

namespace Readback.Speech.AudioFormat;

/// <summary>Turns samples from -1 to 1 into the bytes of a format, and back.</summary>
internal sealed class SampleCodec
{
    private const int MinRate = 8000, MaxRate = 192000, MaxChannels = 32;
    private const float FullScale = 32768;

    /// <exception cref="NotSupportedException">It is no format that we have.</exception>
    public SampleCodec(SpeechAudioFormatInfo format) => Format = format
        is { SamplesPerSecond: >= MinRate and <= MaxRate, ChannelCount: <= MaxChannels }
        and ({ EncodingFormat: EncodingFormat.Pcm, BitsPerSample: 8 or 16 or 24 or 32 }
            or { EncodingFormat: EncodingFormat.ALaw or EncodingFormat.ULaw, BitsPerSample: 8 })
        ? format
        : throw new NotSupportedException(
            $"Readback has no {format.BitsPerSample}-bit {format.EncodingFormat} at {format.SamplesPerSecond} Hz in "
            + $"{format.ChannelCount} channels. Use PCM of 8 to 32 bits, or 8-bit A-law or µ-law, at 8 to 192 kHz.");

    public SpeechAudioFormatInfo Format { get; }

    public int SampleBytes => Format.BitsPerSample / 8;

    /// <summary>The size of one sample of every channel.</summary>
    public int FrameBytes => SampleBytes * Format.ChannelCount;

    /// <summary>Of wider samples it takes the top 16 bits.</summary>
    public float Decode(ReadOnlySpan<byte> sample) => (Format.EncodingFormat, sample.Length) switch
    {
        (EncodingFormat.ALaw, _) => ALawDecoder.ALawToLinearSample(sample[0]),
        (EncodingFormat.ULaw, _) => MuLawDecoder.MuLawToLinearSample(sample[0]),
        (_, 1) => (sample[0] - 128) << 8,
        _ => BinaryPrimitives.ReadInt16LittleEndian(sample[^2..]),
    } / FullScale;

    public void Encode(float value, Span<byte> sample)
    {
        var linear = (short)Math.Clamp(MathF.Round(value * FullScale), -short.MaxValue, short.MaxValue);
        sample.Clear();
        if (sample.Length > 1)
        {
            BinaryPrimitives.WriteInt16LittleEndian(sample[^2..], linear);
            return;
        }

        sample[0] = Format.EncodingFormat switch
        {
            EncodingFormat.ALaw => ALawEncoder.LinearToALawSample(linear),
            EncodingFormat.ULaw => MuLawEncoder.LinearToMuLawSample(linear),
            _ => byte.CreateSaturating(((linear + 128) >> 8) + 128),
        };
    }
}
