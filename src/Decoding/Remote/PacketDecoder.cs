using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>The server's half of one stream: packets in, results out.</summary>
internal sealed class PacketDecoder
{
    private readonly PacketFrontEnd frontEnd;

    /// <exception cref="ReadbackException">The model was not trained for the remote mode.</exception>
    public PacketDecoder(Grammar grammar, RecognizerOptions options)
    {
        var model = options.ModelInUse;
        frontEnd = new PacketFrontEnd(model.FrontEnd.Compensation, model.RequireRemote().Network);
        Decoder = new Decoder(grammar, options with { Scorer = Scorer.Fused, DecoderOptions = DecoderOptions.Server });
    }

    public Decoder Decoder { get; }

    /// <summary>How many have been taken.</summary>
    public long Packets { get; private set; }

    private long ConsumedSamples => Packets * Packet.Samples + Timing.FrameLength - Timing.FrameShift;

    public void Take(Packet packet, List<VoiceCommand> results)
    {
        frontEnd.Push(packet);
        Packets++;
        Decoder.Step(frontEnd.Features, packet.Control, ConsumedSamples, results);
    }

    public void Finish(List<VoiceCommand> results) => Decoder.Finish(ConsumedSamples, results);
}
