using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Trains the quantiser's prior and the JUD Gaussians, on scenes heard through the very front end that will use them.
/// </summary>
internal sealed class GaussianTrainer(SceneSampler sampler, Func<SceneRenderer> newRenderer, TrainingMonitor monitor)
{
    private const int Components = 16;

    /// <summary>Their few parameters must not all go to bad conditions.</summary>
    private const float MildShare = 0.5f;
    private const float VarianceFloorShare = 0.04f;

    /// <summary>Gaussians cannot learn from speech buried as deep as the network can.</summary>
    private const float Harshness = 0.75f;

    /// <summary>Keeps these scenes apart from the network's, whose numbers count up from 0.</summary>
    private const int FirstScene = 1 << 30;

    /// <summary>One frame of speech from each of as many scenes as the quantiser's window holds.</summary>
    public float[] DrawPrior(CausalNetwork network)
    {
        var model = new FrontEndModel(network, [], default);
        var renderer = newRenderer();
        var prior = new List<float[]>();
        for (var scene = 0; prior.Count < MovingWindow.Length; scene++)
        {
            var speech = new List<float[]>();
            ObserveScene(scene, model, renderer, (frame, senone) =>
                speech.AddRange(senone == SenoneTree.Silence ? [] : [[.. frame.Cepstrum]]));
            if (speech.Count > 0)
                prior.Add(RandomDraws.Numbered(scene).Pick(speech));
        }

        return [.. prior.SelectMany(cepstrum => cepstrum)];
    }

    public GaussianMixture[] Train(FrontEndModel model, int senones, int scenes)
    {
        using var renderers = new ThreadLocal<SceneRenderer>(newRenderer);
        var data = monitor.Map("Quantising scenes", [.. Enumerable.Range(0, scenes)], scene =>
        {
            var (features, labels) = (new List<float>(), new List<int>());
            ObserveScene(scene, model, renderers.Value!, (frame, senone) =>
            {
                features.AddRange(frame.Features);
                labels.Add(senone);
            });
            return new LabelledFrames([.. features], [.. labels]);
        });

        monitor.Report("Training the Gaussians", 0);
        var mixtures = MixtureTrainer.Train(data, senones, Components, VarianceFloorShare);
        monitor.Report("Training the Gaussians", 1);
        return mixtures;
    }

    private void ObserveScene(int scene, FrontEndModel model, SceneRenderer renderer, Action<Observation, int> take)
    {
        var random = RandomDraws.Numbered(FirstScene + scene);
        var plan = sampler.Draw(random, NetworkTrainer.SceneFrames);
        var energies = random.Chance(MildShare)
            ? renderer.RenderMildly(random, plan)
            : renderer.Render(random, plan, Harshness);
        foreach (var (frame, senone) in new FrontEnd(model).Observe(energies).Zip(plan.Senones))
            take(frame, senone);
    }
}
