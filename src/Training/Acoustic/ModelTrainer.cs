using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>What to train an acoustic model on, and for how long.</summary>
/// <param name="WorkFolder">Where decoded audio, alignments and checkpoints are kept, so that a run can be resumed.</param>
internal sealed record ModelRecipe(
    IReadOnlyList<string> Manifests, IReadOnlyList<string> Noises, IReadOnlyList<string> Rooms, string WorkFolder)
{
    public const int DefaultUpdates = 8000;
    public const int DefaultSenones = 1023;

    public int Updates { get; init; } = DefaultUpdates;

    public int UpdatesPerCheckpoint { get; init; } = 250;

    public int Senones { get; init; } = DefaultSenones;

    /// <summary>A model whose tied states are kept, and whose network is trained further.</summary>
    public AcousticModel? Start { get; init; }

    /// <summary>Whether to add copies of some of the speech in the stressed styles.</summary>
    public bool AddsStress { get; init; } = true;

    /// <summary>Each is far below the paper's, since at full weight each costs accuracy.</summary>
    public Compensation Compensation { get; init; } = new(Shift: 0.2f, NoiseUncertainty: 0.1f, QuantizationUncertainty: 0.3f);
}

/// <summary>
/// Trains an acoustic model from transcribed recordings alone: alignments, then the network, then the Gaussians.
/// </summary>
internal sealed class ModelTrainer
{
    private readonly ModelRecipe recipe;
    private readonly TrainingMonitor monitor;
    private readonly string workName;
    private readonly Rooms rooms;
    private readonly NoiseBank noises;

    /// <summary>Loads and aligns the data.</summary>
    public ModelTrainer(ModelRecipe recipe, TrainingMonitor monitor)
    {
        this.recipe = recipe;
        this.monitor = monitor;
        Directory.CreateDirectory(recipe.WorkFolder);
        rooms = new Rooms(Cores.Map(recipe.Rooms, AudioReader.ReadAll));
        var recordedNoise = Cores.Map(recipe.Noises, AudioReader.ReadAll)
            .Where(noise => noise.Length >= Timing.FrameLength)
            .ToList();
        Recording[] recordings =
        [
            .. recipe.Manifests.SelectMany((manifest, i) => Recording.LoadAll(manifest, i, recipe.WorkFolder, monitor)),
        ];
        workName = Path.Combine(
            recipe.WorkFolder, $"{Recording.Fingerprint(recordings.Select(item => item.Utterance))}-{recipe.Senones}");

        var corpus = Align(recordings);
        Tree = recipe.Start?.Tree ?? corpus.Tree;
        var aligned = corpus.Fitting(recordings, monitor);
        Sampler = new SceneSampler([.. aligned, .. recipe.AddsStress ? StressedCopies.Of(aligned, monitor) : []], Tree);
        noises = new NoiseBank(recordedNoise, recordings, rooms, clips: Math.Min(400, 10 + recipe.Updates / 10), monitor);
    }

    public SenoneTree Tree { get; }

    public SceneSampler Sampler { get; }

    /// <summary>A run must not resume from one that began elsewhere, or heard other speech.</summary>
    private string CheckpointPath => $"{workName}{recipe.Start?.Fingerprint:-0}{(recipe.AddsStress ? "" : "-plain")}.checkpoint";

    public SceneRenderer NewRenderer() => new(noises, rooms);

    public AcousticModel Train()
    {
        int[] sample = [.. Enumerable.Range(1, Math.Min(20_000, 200 + 20 * recipe.Updates))];
        var bigram = BigramTrainer.Train(
            Cores.Map(sample, i => Sampler.Draw(RandomDraws.Numbered(-i), NetworkTrainer.SceneFrames).Senones), Tree.Senones);
        var network = new NetworkTrainer(
                new NetworkShape(Tree.Senones), bigram, Sampler, NewRenderer, recipe.Start?.FrontEnd.Network)
            .Train(recipe.Updates, recipe.UpdatesPerCheckpoint, CheckpointPath, monitor);

        var gaussians = new GaussianTrainer(Sampler, NewRenderer, monitor);
        var frontEnd = new FrontEndModel(network, gaussians.DrawPrior(network), recipe.Compensation);
        return new AcousticModel(
            Tree, bigram, frontEnd, gaussians.Train(frontEnd, Tree.Senones, scenes: Math.Min(12_000, 50 + 2 * recipe.Updates)));
    }

    private AlignedCorpus Align(Recording[] recordings)
    {
        var path = $"{workName}.alignments";
        if (File.Exists(path) && AlignedCorpus.Load(path) is var stored && stored.Alignments.Length == recordings.Length)
            return stored;
        var corpus = new Bootstrap(recordings, Bootstrap.Transcribe, monitor).Run(recipe.Senones);
        corpus.Save(path);
        return corpus;
    }
}
