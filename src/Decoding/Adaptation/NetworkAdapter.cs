using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Moves the network's speaker-dependent weights toward one speaker, by the loss that trained them. They are drawn back toward
/// the general ones at every update, which is MAP estimation under a Gaussian prior.
/// </summary>
internal sealed class NetworkAdapter(AcousticModel general, IReadOnlyList<LabelledSample> samples)
{
    private const int SceneSteps = 80;
    private const int SceneFrames = SceneSteps * NetworkInput.FramesPerStep;
    private const int ScenesPerUpdate = 16;
    private const int MinUpdates = 40;
    private const int MaxUpdates = 200;
    private const float LearningRate = 0.0015f;

    /// <summary>The share of the way back to the general weights that each update takes.</summary>
    private const float PriorWeight = 0.01f;

    private const float NoisyShare = 0.4f;

    private readonly float[] lengths = [.. samples.Select(sample => (float)sample.Senones.Length)];
    private readonly float[][] noises =
    [
        .. SyntheticNoise.Kinds.Select((kind, i) => kind.Generate(RandomDraws.Numbered(i), 6 * Timing.SampleRate)),
    ];

    public CausalNetwork Adapt(Action<double> report)
    {
        var network = general.FrontEnd.Network;
        var shape = new NetworkShape(
            general.Tree.Senones, network.Stem.Outputs, network.Blocks[0].Expand.Outputs, network.Blocks.Length);
        var (weights, start) = (NetworkWeights.Of(network), network.CopySpeakerDependent().Arrays);
        var adapted = weights.SpeakerDependent.Arrays;
        var optimizers = Array.ConvertAll(
            adapted, values => new Optimizer(new Matrix(values, 1, values.Length), isHidden: false));
        var workers = Enumerable.Range(0, ScenesPerUpdate / LatticeFreeMmi.Sequences).Select(_ => (
            Pass: new Backpropagation(weights, shape, LatticeFreeMmi.Sequences, SceneSteps),
            Loss: new LatticeFreeMmi(general.Bigram, shape, SceneSteps))).ToArray();

        // One more update for every two seconds of speech.
        var updates = Math.Min(MaxUpdates, MinUpdates + (int)(lengths.Sum() / Timing.FramesPerSecond / 2));
        for (var update = 0; update < updates; update++)
        {
            Cores.For(
                workers.Length,
                i => Differentiate(workers[i].Pass, workers[i].Loss, update * ScenesPerUpdate + i * LatticeFreeMmi.Sequences));
            var rate = Math.Min(1, Math.Min((update + 1) / 5f, 2f * (updates - update) / updates));
            var gradients = Array.ConvertAll(workers, worker => worker.Pass.Gradient.SpeakerDependent.Arrays);
            foreach (var (i, values) in adapted.Index())
            {
                optimizers[i].Step([.. gradients.Select(all => all[i])], rate * LearningRate, update);
                TensorPrimitives.Lerp<float>(values, start[i], rate * PriorWeight, values);
            }

            report((update + 1.0) / updates);
        }

        return network.With(weights.SpeakerDependent);
    }

    private void Differentiate(Backpropagation pass, LatticeFreeMmi loss, int firstScene)
    {
        var scenes = Enumerable.Range(firstScene, LatticeFreeMmi.Sequences)
            .Select(i => DrawScene(RandomDraws.Numbered(i))).ToList();
        var analyzer = new MelAnalyzer(MelFilterBank.Standard);
        foreach (var (lane, scene) in scenes.Index())
            pass.SetInput(lane, analyzer.Analyze(scene.Audio));
        pass.Forward();
        loss.Differentiate(pass.Output, [.. scenes.Select(scene => scene.Senones)]);
        foreach (var (lane, scene) in scenes.Index())
        {
            for (var step = CausalNetwork.DelaySteps; step < SceneSteps; step++)
            {
                var row = pass.Output.Row(lane * SceneSteps + step);
                TensorPrimitives.Multiply<float>(
                    row, scene.FrameWeights[(step - CausalNetwork.DelaySteps) * NetworkInput.FramesPerStep + 1], row);
            }
        }

        pass.Backward();
    }

    /// <summary>
    /// Some of the recordings in a row, at times in noise, so that the profile does not serve only a quiet room.
    /// </summary>
    private (float[] Audio, int[] Senones, float[] FrameWeights) DrawScene(Random random)
    {
        var audio = new float[(SceneFrames - 1) * Timing.FrameShift + Timing.FrameLength];
        var (senones, frameWeights) = (new int[SceneFrames], Enumerable.Repeat(1f, SceneFrames).ToArray());
        for (var at = random.Chance(0.5) ? 0 : random.Next(60); at < SceneFrames; at += random.Next(30))
        {
            var sample = samples[random.Weighted(lengths)];
            var first = Math.Max(0, random.Next(-SceneFrames / 4, Math.Max(0, sample.Senones.Length - SceneFrames / 2)));
            var frames = Math.Min(sample.Senones.Length - first, SceneFrames - at);
            TensorPrimitives.Multiply(
                sample.Samples.AsSpan(first * Timing.FrameShift, frames * Timing.FrameShift),
                Decibels.ToAmplitude(2 * random.Gaussian()),
                audio.AsSpan(at * Timing.FrameShift));
            Array.Copy(sample.Senones, first, senones, at, frames);
            Array.Copy(sample.FrameWeights, first, frameWeights, at, frames);
            at += frames;
        }

        if (random.Chance(NoisyShare))
            audio = NoiseMixer.Mix(audio, random.Pick(noises), random.Between(5, 30), SnrMeasure.Mean, random);
        return (audio, senones, frameWeights);
    }
}
