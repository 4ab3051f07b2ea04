using System.Buffers.Binary;
using Concentus;
using NVorbis;
using NVorbis.Contracts;
using NVorbis.Ogg;
using IPacketProvider = NVorbis.Contracts.IPacketProvider;

namespace Readback.Dsp;

/// <summary>Reads Ogg Opus (RFC 7845) straight to 16 kHz, which the codec can do itself.</summary>
internal sealed class OggOpusDecoder : IAudioDecoder
{
    /// <summary>Granule positions and the pre-skip count samples at 48 kHz.</summary>
    private const int GranulesPerSample = 48000 / Timing.SampleRate;
    private const int MaxPacketSamples = Timing.SampleRate * 120 / 1000;

    private readonly ContainerReader container;
    private readonly IPacketProvider packets;
    private readonly IOpusMultiStreamDecoder codec;
    private readonly byte[] packetBytes = new byte[1 << 16];
    private readonly float[] decoded;
    private readonly int preSkip;
    private readonly float gain;
    private long position;
    private Memory<float> unread;

    static OggOpusDecoder() => OpusCodecFactory.AttemptToUseNativeLibrary = false;

    public OggOpusDecoder(Stream stream)
    {
        IsTruncated = Framing.IsOggTruncated(stream);
        IPacketProvider? first = null;
        container = new ContainerReader(stream, closeOnDispose: false)
        {
            NewStreamCallback = found => (first ??= found) == found,
        };
        if (!container.TryInit() || first?.GetNextPacket() is not { } headerPacket)
            throw new InvalidDataException("the Ogg container is damaged");
        packets = first;

        var header = BytesOf(headerPacket);
        if (header.Length < 19 || header[9] == 0)
            throw new InvalidDataException("the Opus header is damaged");
        Channels = header[9];
        preSkip = BinaryPrimitives.ReadUInt16LittleEndian(header[10..]) / GranulesPerSample;
        gain = Decibels.ToAmplitude(BinaryPrimitives.ReadInt16LittleEndian(header[16..]) / 256f);
        codec = header[18] == 0
            ? OpusCodecFactory.CreateMultiStreamDecoder(SampleRate, Channels, 1, Channels - 1, [0, 1])
            : OpusCodecFactory.CreateMultiStreamDecoder(SampleRate, Channels, header[19], header[20], [.. header[21..]]);
        packets.GetNextPacket()?.Done();
        decoded = new float[MaxPacketSamples * Channels];
    }

    public int SampleRate => Timing.SampleRate;

    public int Channels { get; }

    public bool IsTruncated { get; }

    public int Read(Span<float> samples)
    {
        while (unread.IsEmpty)
        {
            if (packets.GetNextPacket() is not { } packet)
                return 0;
            Decode(packet);
        }

        var count = Math.Min(unread.Length, samples.Length / Channels * Channels);
        for (var i = 0; i < count; i++)
            samples[i] = unread.Span[i] * gain;
        unread = unread[count..];
        return count;
    }

    public void Dispose()
    {
        codec.Dispose();
        container.Dispose();
    }

    private void Decode(IPacket packet)
    {
        var end = packet is { IsEndOfStream: true, GranulePosition: { } granule } ? granule / GranulesPerSample : long.MaxValue;
        var count = codec.DecodeMultistream(BytesOf(packet), decoded, MaxPacketSamples, decode_fec: false);
        var first = (int)Math.Clamp(preSkip - position, 0, count);
        var last = (int)Math.Clamp(end - position, first, count);
        unread = decoded.AsMemory((first * Channels)..(last * Channels));
        position += count;
    }

    private Span<byte> BytesOf(IPacket packet)
    {
        var count = packet.Read(packetBytes, 0, Math.Min(packet.BitsRemaining / 8, packetBytes.Length));
        packet.Done();
        return packetBytes.AsSpan(0, count);
    }
}
