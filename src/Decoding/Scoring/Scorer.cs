namespace Readback.Decoding;

/// <summary>What judges the sounds.</summary>
public enum Scorer
{
    /// <summary>The network, with the Gaussians as a second witness wherever another word fits nearly as well.</summary>
    Fused,

    /// <summary>The Gaussians alone, on quantised features with joint uncertainty decoding, behind the speech gate.</summary>
    Jud,

    /// <summary>The network alone.</summary>
    Neural,
}
