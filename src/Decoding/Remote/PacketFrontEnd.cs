using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Takes a stream through each packet's step, as the client's front end took its own, and then through a network.
/// </summary>
/// <param name="network">One that hears a <see cref="CellInput"/>. Without it, the client's gate is all the output.</param>
internal sealed class PacketFrontEnd(Compensation compensation, CausalNetwork? network)
{
    private const float MaxRiseDecibels = 3, Smoothing = 0.15f;

    private readonly CellInput input = new();
    private readonly NetworkCascade? cascade = network is null ? null : new(network);
    private readonly float[] step = new float[CellInput.Size];
    private Packet lastArrived;
    private float? meanLevel;

    public FeatureStream Features { get; } = new(compensation, network?.Head.Outputs ?? 1);

    /// <summary>What the network was given, or would have been, at the last step.</summary>
    public ReadOnlySpan<float> Input => step;

    public void Push(Packet packet)
    {
        // The gate speaks of earlier frames, which may well have arrived, and its last verdict is the best guess for them.
        lastArrived = packet.IsLost ? lastArrived : packet;
        var bits = packet.Cells;
        for (var i = 0; i < NetworkInput.FramesPerStep; i++)
        {
            var frame = Features.Advance();
            frame.Level = lastArrived.Level;
            foreach (ref var cell in frame.Cells.AsSpan())
                (cell, bits) = ((byte)((uint)bits % (1 << Packet.CellBits)), bits >> Packet.CellBits);
            Features.Restore(packet.IsLost);
        }

        Features.Newest.NetworkOutput[^1] = lastArrived.SpeechLogOdds;
        Features.EndStep();
        input.Write(Features, step);
        cascade?.Step(step, !packet.IsLost && IsQuiet(packet), Features.Newest.NetworkOutput);
    }

    /// <summary>As a <see cref="QuietDetector"/> does, with what a packet tells: the client's gate, and one level.</summary>
    private bool IsQuiet(Packet packet)
    {
        var isSteady = packet.Level - meanLevel < MaxRiseDecibels;
        meanLevel = float.Lerp(meanLevel ?? packet.Level, packet.Level, Smoothing);
        return isSteady && packet.SpeechLogOdds < QuietDetector.MaxLogOdds;
    }
}
