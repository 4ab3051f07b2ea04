using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Trains an acoustic model from transcribed recordings alone: alignments, the network, the Gaussians and the verifier.
/// </summary>
internal sealed class ModelTrainer(ModelRecipe recipe, TrainingMonitor monitor)
{
    internal readonly TrainingData data = new(recipe, monitor);

    /// <summary>A run must not resume from one that began elsewhere, or heard other speech.</summary>
    private string CheckpointPath =>
        $"{data.WorkName}{recipe.Start?.Fingerprint:-0}{(recipe.AddsStress ? "" : "-plain")}.checkpoint";

    public AcousticModel Train()
    {
        var (senones, bigram) = (data.Tree.Senones, TrainBigram());
        var network = TrainNetwork(bigram);

        var gaussians = new GaussianTrainer(data.Sampler, data.NewRenderer, monitor);
        var frontEnd = new FrontEndModel(network, gaussians.DrawPrior(network), recipe.Compensation);
        var mixtures = gaussians.Train(frontEnd, senones, scenes: Math.Min(12_000, 50 + 2 * recipe.Updates));
        return FitVerifier(
            new AcousticModel(data.Tree, bigram, frontEnd, mixtures, verification: null),
            scenes: Math.Min(ModelRecipe.DefaultVerifierScenes, 3 * recipe.Updates));
    }

    public AcousticModel FitVerifier(AcousticModel model, int scenes) =>
        model.With(new VerifierTrainer(data, monitor).Train(model, scenes));

    /// <summary>A short run at the full rate would undo more of a trained network than it has the time to mend.</summary>
    internal CausalNetwork TrainNetwork(SenoneBigram bigram)
    {
        const float FullRateUpdates = 20_000;
        var shape = new NetworkShape(data.Tree.Senones);
        var task = new NetworkTask("the network", shape, () => new LatticeFreeMmi(bigram, shape, NetworkTrainer.SceneSteps));
        if (recipe.Start is { } start)
        {
            task = task with
            {
                Start = NetworkWeights.Of(start.FrontEnd.Network),
                PeakLearningRate = task.PeakLearningRate * MathF.Sqrt(Math.Min(1, recipe.Updates / FullRateUpdates)),
            };
        }

        return new NetworkTrainer(task, data.Sampler, data.NewRenderer)
            .Train(recipe.Updates, recipe.UpdatesPerCheckpoint, CheckpointPath, monitor);
    }

    internal SenoneBigram TrainBigram()
    {
        int[] scenes = [.. Enumerable.Range(1, Math.Min(20_000, 200 + 20 * recipe.Updates))];
        var labels = Cores.Map(scenes, i => data.Sampler.Draw(RandomDraws.Numbered(-i), NetworkTrainer.SceneFrames).Senones);
        return BigramTrainer.Train(labels, data.Tree.Senones);
    }
}
