using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>What to train an acoustic model on, and for how long.</summary>
/// <param name="WorkFolder">Where decoded audio, alignments and checkpoints are kept, so that a run can be resumed.</param>
internal sealed record ModelRecipe(
    IReadOnlyList<string> Manifests, IReadOnlyList<string> Noises, IReadOnlyList<string> Rooms, string WorkFolder)
{
    public const int DefaultUpdates = 8000;
    public const int DefaultSenones = 1023;
    public const int DefaultVerifierScenes = 36_000, DefaultRescoredScenes = 20_000;

    /// <summary>
    /// Manifests that a model transcribed. The network learns from them, less their doubtful words, and nothing else does.
    /// </summary>
    public IReadOnlyList<string> ModelLabelled { get; init; } = [];

    public int Updates { get; init; } = DefaultUpdates;

    public int UpdatesPerCheckpoint { get; init; } = 250;

    public int Senones { get; init; } = DefaultSenones;

    /// <summary>Files of what users may say. With the transcripts, they tell verification how common each word is.</summary>
    public IReadOnlyList<string> Texts { get; init; } = [];

    /// <summary>A model whose tied states are kept, and whose network is trained further.</summary>
    public AcousticModel? Start { get; init; }

    /// <summary>Whether to add copies of some of the speech in the stressed styles.</summary>
    public bool AddsStress { get; init; } = true;

    /// <summary>The weights that did best in the paper's experiment.</summary>
    public Compensation Compensation { get; init; } =
        new(Shift: 0, NoiseUncertainty: 0.1f, QuantizationUncertainty: 0.3f) { FollowsNoise = true };

    /// <summary>A third of the quantiser's window.</summary>
    public int Anchors { get; init; } = MovingWindow.Length / 2;
}
