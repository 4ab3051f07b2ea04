using SoundFlow.Backends.MiniAudio;
using SoundFlow.Enums;
using SoundFlow.Interfaces;
using SoundFlow.Structs;

namespace Readback.Dsp;

/// <summary>Reads FLAC and MP3 through miniaudio, at the file's own rate: its resampler is too weak for us.</summary>
internal sealed class MiniAudioDecoder : IAudioDecoder
{
    private readonly ISoundDecoder decoder;
    private readonly bool endsInMidFrame;
    private long promised;

    public MiniAudioDecoder(Stream stream, bool isFlac)
    {
        var name = isFlac ? "flac" : "mp3";
        var damaged = new InvalidDataException($"the {name.ToUpperInvariant()} header is damaged");
        var format = (AudioFormat.GetFormatFromStream(stream) ?? throw damaged) with { Format = SampleFormat.F32 };
        (promised, endsInMidFrame) = isFlac ? (Framing.FlacLength(stream), false) : (0, Framing.IsMp3Truncated(stream));
        stream.Position = 0;
        decoder = new MiniAudioCodecFactory().CreateDecoder(stream, name, format) ?? throw damaged;
    }

    public int SampleRate => decoder.SampleRate;

    public int Channels => decoder.Channels;

    public bool IsTruncated => endsInMidFrame || promised > 0;

    public int Read(Span<float> samples)
    {
        var count = decoder.Decode(samples[..(samples.Length / Channels * Channels)]);
        promised -= count / Channels;
        return count;
    }

    public void Dispose() => decoder.Dispose();
}
