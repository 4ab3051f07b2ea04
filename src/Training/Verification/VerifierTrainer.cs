using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>
/// Fits a model's verification, for every scorer. Training phrases are heard in fresh scenes by the real decoder, with grammars
/// that hold them and grammars that just miss them, and the classifiers learn which hypotheses were right.
/// </summary>
internal sealed class VerifierTrainer(TrainingData data, TrainingMonitor monitor)
{
    /// <summary>Keeps these scenes apart from the network's and the Gaussians'.</summary>
    private const int FirstScene = 1 << 29;

    private const double TalkShare = 0.1, NoiseShare = 0.1;
    private const double MildShare = 0.25;
    private const float Harshness = 0.9f;

    /// <summary>What a wrong utterance counts beside a right one. Near misses are rarer in use than they are here.</summary>
    private const float WrongWeight = 0.5f;

    private static readonly Scorer[] Scorers = Enum.GetValues<Scorer>();

    /// <summary>The share of the scenes that each hears. The default hears all, and the slow Gaussians fewest.</summary>
    private static readonly double[] ScorerShares = [1, 0.25, 0.3];

    private readonly NearMissGenerator grammars = new(data.Vocabulary);

    public VerificationModel Train(AcousticModel model, int scenes)
    {
        var examples = Collect(model, scenes).ToLookup(one => one.Scorer);
        return new VerificationModel(
            data.Vocabulary, monitor.Map("Fitting the verifier", Scorers, scorer => Fit([.. examples[scorer]])));
    }

    private Example[] Collect(AcousticModel model, int scenes)
    {
        var untrained = model.With(new VerificationModel(data.Vocabulary, [.. Scorers.Select(_ => ConfidenceModel.Untrained)]));
        using var renderers = new ThreadLocal<SceneRenderer>(data.NewRenderer);
        var byScene = monitor.Map("Making near misses", [.. Enumerable.Range(FirstScene, scenes)], scene =>
            Collect(RandomDraws.Numbered(scene), untrained, renderers.Value!));
        return [.. byScene.SelectMany(examples => examples)];
    }

    private static ConfidenceModel Fit(Example[] examples)
    {
        var word = ClassifierTrainer.Train(
        [
            .. examples.SelectMany(one => one.Evidence.Words.Zip(one.AreWordsRight, (evidence, isRight) =>
                new LabelledFeatures(evidence.Features(one.Evidence), isRight, one.Weight))),
        ]);
        var utterance = ClassifierTrainer.Train(
        [
            .. examples.Select(one =>
                new LabelledFeatures(
                    one.Evidence.Features(one.Evidence.WordLogOdds(word)), one.IsRight, one.Weight)),
        ]);
        return new ConfidenceModel(word, utterance);
    }

    private static void Decode(float[] energies, FrontEnd frontEnd, List<Decoder> decoders)
    {
        var results = new List<VoiceCommand>();
        for (var at = 0; at < energies.Length; at += MelFilterBank.Bands)
        {
            if (frontEnd.Push(energies.AsSpan(at, MelFilterBank.Bands)))
                decoders.ForEach(decoder => decoder.Step(frontEnd.Features, DecoderControl.Decode, 0, results));
        }

        decoders.ForEach(decoder => decoder.Finish(0, results));
    }

    private List<Example> Collect(Random random, AcousticModel model, SceneRenderer renderer)
    {
        var (plan, written) = DrawScene(random);
        var energies = random.Chance(MildShare) ? renderer.RenderMildly(random, plan) : renderer.Render(random, plan, Harshness);
        var spoken = plan.Talker.Words().ToList();
        var scorers = Array.FindAll(Scorers, scorer => random.Chance(ScorerShares[(int)scorer]));

        var examples = new List<Example>();
        List<Decoder> decoders =
        [
            .. from grammar in written
               let reference = new Reference(spoken, grammar.Courtesies)
               from scorer in scorers
               select new Decoder(grammar, new RecognizerOptions
               {
                   Model = model,
                   Scorer = scorer,
                   Sensitivity = 0,
                   EvidenceObserver = evidence => examples.Add(Example.Of(scorer, evidence, reference)),
               }),
        ];
        Decode(energies, new FrontEnd(model.FrontEnd), decoders);
        return examples;
    }

    private (ScenePlan Plan, Grammar[] Grammars) DrawScene(Random random)
    {
        var kind = random.NextDouble();
        if (kind < NoiseShare)
            return (SceneSampler.Silent(NetworkTrainer.SceneFrames), [grammars.OfKeywords(random)]);
        if (kind < NoiseShare + TalkShare)
            return (data.Sampler.Draw(random, NetworkTrainer.SceneFrames), [grammars.OfKeywords(random)]);

        var plan = data.Sampler.DrawUtterance(random);
        string[] words = [.. plan.Talker.Words().Select(word => word.Text)];
        return (plan, [grammars.Holding(random, words), grammars.Missing(random, words)]);
    }

    /// <summary>A hypothesis, and what was right in it.</summary>
    private sealed record Example(Scorer Scorer, UtteranceEvidence Evidence, bool IsRight, bool[] AreWordsRight)
    {
        public float Weight => IsRight ? 1 : WrongWeight;

        public static Example Of(Scorer scorer, UtteranceEvidence evidence, Reference reference)
        {
            var isRight = reference.IsRight(evidence);
            var areRight = Array.ConvertAll(evidence.Words, word => isRight || reference.IsRight(word.Word, evidence.Hypothesis));
            return new Example(scorer, evidence, isRight, areRight);
        }
    }
}
