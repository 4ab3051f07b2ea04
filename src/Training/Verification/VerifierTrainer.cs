using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Fits a model's verification. The default scorer hears all the scenes, and the network alone learns from the same evidence.
/// The Gaussians alone and a server each hear some of them, and their classifiers go on from the default's.
/// </summary>
internal sealed class VerifierTrainer(TrainingData data, TrainingMonitor monitor)
{
    /// <summary>Keeps these scenes apart from the network's and the Gaussians'.</summary>
    private const int FirstScene = 1 << 29, FirstRescoredScene = FirstScene + (1 << 24);

    private const double JudShare = 0.03, RemoteShare = 0.15;

    /// <summary>A fit that goes on from another has fewer examples, and keeps close to its start.</summary>
    private const float RefitTrust = 10;

    /// <summary>A rescorer's strongest objections are rare, and a closer prior would all but ignore them.</summary>
    private const float RescorerTrust = 0.3f;

    /// <param name="keepsRemote">Whether the classifiers for a server's network stay as they are.</param>
    public VerificationModel Train(AcousticModel model, int scenes, bool keepsRemote)
    {
        var listener = new RecognizerOptions { Model = model.With(VerificationModel.Untrained(data.Vocabulary)) };
        var examples = Collect("the default scorer", listener, scenes);
        var fused = ConfidenceTrainer.Fit(examples, ConfidenceModel.Untrained);
        List<ConfidenceModel> all =
        [
            fused,
            Refit("the Gaussians", listener with { Scorer = Scorer.Jud }, JudShare),
            ConfidenceTrainer.Fit(examples.ConvertAll(example => example.WithoutGaussians()), ConfidenceModel.Untrained),
        ];
        if (model.Remote is not null)
        {
            var server = listener with { DecoderOptions = DecoderOptions.Server };
            all.Add(keepsRemote ? model.Verification.For(server) : Refit("a server", server, RemoteShare));
        }

        return new VerificationModel(data.Vocabulary, [.. all], model.Verification.Rescored);

        ConfidenceModel Refit(string name, RecognizerOptions other, double share) =>
            ConfidenceTrainer.Fit(Collect(name, other, share * scenes), fused, RefitTrust);
    }

    /// <summary>Fits the weights of a rescorer's opinion, on scenes that the model's own classifiers have not learned.</summary>
    public VerificationModel TrainRescored(AcousticModel model, IRescorer rescorer, int scenes)
    {
        var listener = new RecognizerOptions { Model = model.With(model.Verification.With(ConfidenceModel.Indifferent)) };
        var examples = Collect("the rescorer", listener with { Rescorer = rescorer }, scenes, FirstRescoredScene);
        return model.Verification.With(ConfidenceTrainer.Fit(examples, ConfidenceModel.Indifferent, RescorerTrust));
    }

    private List<VerifierExample> Collect(string name, RecognizerOptions listener, double scenes, int first = FirstScene)
    {
        using var renderers = new ThreadLocal<SceneRenderer>(data.NewRenderer);
        var collector = new ExampleCollector(listener);
        var byScene = monitor.Map($"Making near misses for {name}", [.. Enumerable.Range(0, (int)Math.Ceiling(scenes))], i =>
        {
            var scene = VerifierScene.Draw(RandomDraws.Numbered(first + i), data.StrangerSampler, renderers.Value!);
            return collector.Collect(RandomDraws.Numbered(i), scene);
        });
        return [.. byScene.SelectMany(examples => examples)];
    }
}
