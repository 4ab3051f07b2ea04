using SoundFlow.Backends.MiniAudio;
using SoundFlow.Enums;
using SoundFlow.Interfaces;
using SoundFlow.Structs;

namespace Readback.Dsp;

/// <summary>Reads FLAC and MP3 through miniaudio, at the file's own rate: its resampler is too weak for us.</summary>
internal sealed class MiniAudioDecoder : IAudioDecoder
{
    private readonly ISoundDecoder decoder;

    public MiniAudioDecoder(Stream stream, string formatId)
    {
        var damaged = new InvalidDataException($"the {formatId.ToUpperInvariant()} header is damaged");
        var format = (AudioFormat.GetFormatFromStream(stream) ?? throw damaged) with { Format = SampleFormat.F32 };
        stream.Position = 0;
        decoder = new MiniAudioCodecFactory().CreateDecoder(stream, formatId, format) ?? throw damaged;
    }

    public int SampleRate => decoder.SampleRate;

    public int Channels => decoder.Channels;

    public bool IsTruncated => false;

    public int Read(Span<float> samples) => decoder.Decode(samples[..(samples.Length / Channels * Channels)]);

    public void Dispose() => decoder.Dispose();
}
