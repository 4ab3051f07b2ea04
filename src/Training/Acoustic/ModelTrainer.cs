using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Trains an acoustic model from transcribed recordings alone: alignments, the network, the Gaussians, the networks of the remote
/// mode and the verifier.
/// </summary>
internal sealed class ModelTrainer(ModelRecipe recipe, TrainingMonitor monitor)
{
    private const int MaxBigramScenes = 20_000, MaxGaussianScenes = 12_000;

    private readonly TrainingData data = new(recipe, monitor);

    public AcousticModel Train()
    {
        var bigram = recipe.Start?.Bigram ?? TrainBigram();
        var model = WithGaussians(TrainNetwork(bigram, recipe.Start), bigram).With(recipe.Start?.Remote);
        model = model.With(new RemoteTrainer(data, recipe, monitor).Train(model));
        return FitVerifier(model, ScenesUpTo(ModelRecipe.DefaultVerifierScenes));
    }

    /// <summary>Trains a model's local network further. Its other parts stay, so its verifier is then out of date.</summary>
    /// <param name="keptShare">The result is an average of the new weights and, by this share, the old.</param>
    public AcousticModel TrainNetworkOf(AcousticModel start, float keptShare)
    {
        var trained = TrainNetwork(start.Bigram, start);
        return start.With(NetworkWeights.Between(trained, start.FrontEnd.Network, keptShare).Quantize(), start.Mixtures);
    }

    /// <inheritdoc cref="VerifierTrainer.Train"/>
    public AcousticModel FitVerifier(AcousticModel model, int scenes, bool keepsRemote = false) =>
        model.With(new VerifierTrainer(data, monitor).Train(model, scenes, keepsRemote));

    /// <inheritdoc cref="VerifierTrainer.TrainRescored"/>
    public AcousticModel FitRescored(AcousticModel model, IRescorer rescorer, int scenes) =>
        model.With(new VerifierTrainer(data, monitor).TrainRescored(model, rescorer, scenes));

    /// <summary>A short run has few scenes in its other stages too.</summary>
    private int ScenesUpTo(int most) => Math.Min(most, 6 * recipe.Updates);

    private SenoneBigram TrainBigram()
    {
        int[] scenes = [.. Enumerable.Range(1, Math.Min(MaxBigramScenes, 200 + 20 * recipe.Updates))];
        var labels = Cores.Map(
            scenes, i => data.Sampler.Draw(RandomDraws.Numbered(-i), NetworkTrainer.SceneFrames, scrambles: true).Senones);
        return BigramTrainer.Train(labels, data.Tree.Senones);
    }

    private CausalNetwork TrainNetwork(SenoneBigram bigram, AcousticModel? start)
    {
        // A run must not resume from one that began elsewhere, or heard other speech.
        var checkpoint = $"{data.WorkName}{start?.Fingerprint:-0}{(recipe.AddsStress ? "" : "-plain")}.checkpoint";
        var shape = new NetworkShape(data.Tree.Senones);
        var task = new NetworkTask("the network", shape, () => new LatticeFreeMmi(bigram, shape, NetworkTrainer.SceneSteps))
        {
            Test = network => data.HeldOut.PhoneErrorRates(network, data.Tree, bigram),
        };
        if (start is not null)
            task = task.From(NetworkWeights.Of(start.FrontEnd.Network), recipe.Updates);
        return new NetworkTrainer(task, data.Sampler, data.NewRenderer)
            .Train(recipe.Updates, recipe.UpdatesPerCheckpoint, checkpoint, monitor);
    }

    private AcousticModel WithGaussians(CausalNetwork network, SenoneBigram bigram)
    {
        var gaussians = new GaussianTrainer(data.Sampler, data.NewRenderer, monitor);
        var frontEnd = new FrontEndModel(network, gaussians.DrawPrior(network), recipe.Compensation) { Anchors = recipe.Anchors };
        var mixtures = gaussians.Train(frontEnd, data.Tree.Senones, scenes: 50 + ScenesUpTo(MaxGaussianScenes));
        return new AcousticModel(data.Tree, bigram, frontEnd, mixtures, verification: null);
    }
}
