using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>The server's half of one stream: packets in, results out.</summary>
internal sealed class PacketDecoder
{
    private readonly PacketFrontEnd frontEnd;

    /// <param name="format">The first lacks the level that the server's network needs, so the Gaussians score it alone.</param>
    /// <exception cref="ReadbackException">The model has no network for the second format.</exception>
    public PacketDecoder(Grammar grammar, RecognizerOptions options, PacketFormat format)
    {
        var model = options.ModelInUse;
        var network = format == PacketFormat.V1 ? null
            : model.Remote?.Network ?? throw new ReadbackException("the model has no network for the remote mode");
        frontEnd = new PacketFrontEnd(model.FrontEnd.Compensation, network);
        Decoder = new Decoder(grammar, network is null
            ? options with { Scorer = Scorer.Jud }
            : options with { Scorer = Scorer.Fused, DecoderOptions = options.DecoderOptions.ForCells() });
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
