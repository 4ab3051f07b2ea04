using System.Buffers.Binary;
using Concentus;
using Concentus.Structs;

namespace Readback.Dsp;

/// <summary>One packet, with what its container says of its time.</summary>
internal readonly record struct OpusPacket(ReadOnlyMemory<byte> Bytes)
{
    public const int MaxBytes = 1 << 16;

    /// <summary>When its container says that it begins, in samples at 48 kHz from any fixed time.</summary>
    public long? StartGranule { get; init; }

    /// <summary>Whether its container knows that packets before it were lost.</summary>
    public bool FollowsHole { get; init; }

    /// <summary>Its length in those samples, by its first two bytes (RFC 6716, section 3.1).</summary>
    public int Granules => Bytes.IsEmpty ? 0 : Math.Max(0, OpusPacketInfo.GetNumSamples(Bytes.Span, 48000));

    /// <summary>In a stream's last packet, the granule position at which the padding begins.</summary>
    public long? EndGranule { get; init; }
}

/// <summary>Decodes Opus straight to 16 kHz, which the codec can do itself. What is missing or damaged is silence.</summary>
internal sealed class OpusDecoder : IAudioDecoder
{
    /// <summary>Granule positions and the pre-skip count samples at 48 kHz.</summary>
    private const int GranulesPerSample = 48000 / Timing.SampleRate;
    private const int MaxPacketSamples = Timing.SampleRate * 120 / 1000;

    private readonly IEnumerator<OpusPacket> packets;
    private readonly IOpusMultiStreamDecoder codec;
    private readonly float[] decoded;
    private readonly GapFiller gaps = new(Timing.SampleRate);
    private readonly int preSkip;
    private readonly float gain;
    private long position;
    private long? origin;
    private Memory<float> unread;

    static OpusDecoder() => OpusCodecFactory.AttemptToUseNativeLibrary = false;

    /// <param name="stream">The identification header (RFC 7845, section 5.1), and then the audio.</param>
    public OpusDecoder(IEnumerable<OpusPacket> stream)
    {
        packets = stream.GetEnumerator();
        var header = packets.MoveNext() ? packets.Current.Bytes.Span : [];
        if (header.Length < 19 || header[9] == 0)
            throw new InvalidDataException("the Opus header is damaged");
        Channels = header[9];
        preSkip = BinaryPrimitives.ReadUInt16LittleEndian(header[10..]) / GranulesPerSample;
        gain = Decibels.ToAmplitude(BinaryPrimitives.ReadInt16LittleEndian(header[16..]) / 256f);
        codec = header[18] == 0
            ? OpusCodecFactory.CreateMultiStreamDecoder(SampleRate, Channels, 1, Channels - 1, [0, 1])
            : OpusCodecFactory.CreateMultiStreamDecoder(SampleRate, Channels, header[19], header[20], [.. header[21..]]);
        decoded = new float[MaxPacketSamples * Channels];
    }

    public int SampleRate => Timing.SampleRate;

    public int Channels { get; }

    public bool IsTruncated { get => field || gaps.IsDamaged; set; }

    public int Read(Span<float> samples)
    {
        while (unread.IsEmpty)
        {
            if (!packets.MoveNext())
                return 0;
            Decode(packets.Current);
        }

        if (gaps.Read(samples, Channels) is > 0 and var zeros)
            return zeros;
        var count = Math.Min(unread.Length, samples.Length / Channels * Channels);
        for (var i = 0; i < count; i++)
            samples[i] = unread.Span[i] * gain;
        unread = unread[count..];
        return count;
    }

    public void Dispose()
    {
        codec.Dispose();
        packets.Dispose();
    }

    private void Decode(OpusPacket packet)
    {
        IsTruncated |= packet.FollowsHole;
        if (packet.StartGranule / GranulesPerSample is { } start)
            position += gaps.Open(start - (origin ??= start - position) - position);
        var end = packet.EndGranule / GranulesPerSample - (origin ?? 0) ?? long.MaxValue;
        var count = TryDecode(packet.Bytes.Span);
        var first = (int)Math.Clamp(preSkip - position, 0, count);
        var last = (int)Math.Clamp(end - position, first, count);
        unread = decoded.AsMemory((first * Channels)..(last * Channels));
        position += count;
    }

    private int TryDecode(ReadOnlySpan<byte> packet)
    {
        try
        {
            return codec.DecodeMultistream(packet, decoded, MaxPacketSamples, decode_fec: false);
        }
        catch (Exception error) when (error is OpusException or ArgumentException or IndexOutOfRangeException)
        {
            IsTruncated = true;
            return 0;
        }
    }
}
