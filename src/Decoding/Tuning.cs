namespace Readback.Decoding;

/// <summary>The recogniser's weights, beams and waits, as tuned on development data. Scores are in nats.</summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    public float JudWeight { get; init; } = 0.15f;

    public float GateWeight { get; init; } = 0.3f;

    public float FusedNetworkWeight { get; init; } = 0.18f;

    public float FusedGaussianWeight { get; init; } = 0.03f;

    public float FusedGaussianBound { get; init; } = 0.4f;

    /// <summary>How far below the network's best output a senone may be and still have its Gaussians scored.</summary>
    public float ShortlistWidth { get; init; } = 10;

    public float BackgroundBeam { get; init; } = 10;

    /// <summary>How far a path through the grammar may fall behind the best one.</summary>
    public float Beam { get; init; } = 24;

    /// <summary>How far a path through the grammar may fall behind the background.</summary>
    public float LeastMargin { get; init; } = -24;

    /// <summary>The most that a path may be ahead of the background, so that a fresh start can overtake a stale path.</summary>
    public float MostMargin { get; init; } = 12;

    /// <summary>What it costs to begin a command in the thick of other talk.</summary>
    public float InterruptionCost { get; init; } = 12;

    public int CompleteWaitFrames { get; init; } = 12;

    public int ExtendableWaitFrames { get; init; } = 70;

    public int UnfinishedWaitFrames { get; init; } = 150;

    public int AwakeWaitFrames { get; init; } = 500;
}
