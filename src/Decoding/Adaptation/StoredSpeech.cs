using Concentus;
using Concentus.Enums;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// The speech that a profile was made from, kept in it so that it can be made again for another model: each recording's
/// transcripts, and its audio as Opus packets of 20 ms.
/// </summary>
internal static class StoredSpeech
{
    private const int PacketSamples = Timing.SampleRate / 50;
    private const int BitsPerSecond = 32_000;

    /// <summary>RFC 6716, section 3.2.1.</summary>
    private const int MaxPacketBytes = 1275;

    /// <summary>So that the bytes do not depend on what is installed.</summary>
    static StoredSpeech() => OpusCodecFactory.AttemptToUseNativeLibrary = false;

    public static byte[] Pack(IReadOnlyList<SpeechSample> samples)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.WriteEach([.. samples.Zip(Cores.Map(samples, sample => Encode(sample.Samples)))], item =>
        {
            writer.WriteEach(item.First.Transcripts, writer.Write);
            writer.WriteEach(item.Second, writer.WriteArray);
        });
        return bytes.ToArray();
    }

    /// <param name="name">What messages call the profile.</param>
    public static SpeechSample[] Unpack(byte[] packed, string name)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        var number = 0;
        return reader.ReadEach(item =>
        {
            var transcripts = item.ReadEach(text => text.ReadString());
            return new SpeechSample(
                $"{name}, recording {++number}", Decode(item.ReadEach(BinaryArrays.ReadArray<byte>)), transcripts);
        });
    }

    private static byte[][] Encode(float[] samples)
    {
        using var encoder = OpusCodecFactory.CreateEncoder(Timing.SampleRate, 1, OpusApplication.OPUS_APPLICATION_AUDIO);
        encoder.Bitrate = BitsPerSecond;
        var (padded, packet) = (new float[(samples.Length / PacketSamples + 2) * PacketSamples], new byte[MaxPacketBytes]);
        samples.CopyTo(padded, 0);
        var blocks = padded.Chunk(PacketSamples);
        return [.. blocks.Select(block => packet[..encoder.Encode(block, PacketSamples, packet, packet.Length)])];
    }

    private static float[] Decode(byte[][] packets)
    {
        using var decoder = OpusCodecFactory.CreateDecoder(Timing.SampleRate, 1);
        var samples = new float[packets.Length * PacketSamples];
        foreach (var (i, packet) in packets.Index())
            decoder.Decode(packet, samples.AsSpan(i * PacketSamples, PacketSamples), PacketSamples);
        return samples;
    }
}
