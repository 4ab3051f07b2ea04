using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What the search must do otherwise for a server's network, which hears less. Scores are in nats.</summary>
/// <param name="AcousticScale">The weight of the network's outputs.</param>
/// <param name="GateWeight">The weight of the speech gate, where it is sure that there is no speech.</param>
/// <param name="QuietLogOdds">Below these log-odds it is.</param>
/// <param name="Beam">How far a path may fall behind the best one.</param>
/// <param name="BeamPerMargin">How far it may fall behind the filler model for each nat that a path was lately ahead.</param>
internal sealed record DecoderOptions(float AcousticScale, float GateWeight, float QuietLogOdds, float Beam, float BeamPerMargin)
{
    public static DecoderOptions Local { get; } =
        new(CausalNetwork.AcousticScale, GateWeight: 0.3f, QuietLogOdds: -2, Beam: 18, BeamPerMargin: 1.5f);

    public static DecoderOptions Server { get; } =
        new(AcousticScale: 0.17f, GateWeight: 0.4f, QuietLogOdds: -1, Beam: 15, BeamPerMargin: 1);
}
