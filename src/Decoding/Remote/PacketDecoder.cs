using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>The server's half of one stream: packets in, results out. Only the Gaussians can score what packets hold.</summary>
internal sealed class PacketDecoder(Grammar grammar, RecognizerOptions options)
{
    private readonly FeatureStream features = new(options.ModelInUse.FrontEnd.Compensation, networkOutputs: 1);

    public Decoder Decoder { get; } = new(grammar, options with { Scorer = Scorer.Jud });

    /// <summary>How many have been taken.</summary>
    public long Packets { get; private set; }

    private long ConsumedSamples => Packets * Packet.Samples + Timing.FrameLength - Timing.FrameShift;

    public void Take(Packet packet, List<VoiceCommand> results)
    {
        packet.Unpack(features);
        Packets++;
        Decoder.Step(features, packet.Control, ConsumedSamples, results);
    }

    public void Finish(List<VoiceCommand> results) => Decoder.Finish(ConsumedSamples, results);
}
