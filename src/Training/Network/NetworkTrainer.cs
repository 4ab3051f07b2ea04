using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Fills the steps of a network's input from a scene's band energies.</summary>
internal delegate void InputWriter(Random random, float[] energies, Span<float> steps);

/// <summary>One network to train.</summary>
/// <param name="Name">What the progress calls it.</param>
internal sealed record NetworkTask(string Name, NetworkShape Shape, Func<ISequenceLoss> NewLoss)
{
    /// <summary>Trained weights of its shape to go on from, instead of random ones.</summary>
    public NetworkWeights? Start { get; private init; }

    /// <summary>The number of its first scene. A run that goes on from another must not hear that one's scenes again.</summary>
    public int FirstScene { get; private init; }

    public InputWriter WriteInput { get; init; } = (_, energies, steps) => NetworkInput.Write(energies, steps);

    /// <summary>
    /// Gives a network's error rates on some sets of speech that it does not learn from. Their mean picks the result.
    /// </summary>
    public Func<CausalNetwork, double[]>? Test { get; init; }

    public float PeakLearningRate { get; init; } = 0.003f;

    /// <summary>A short run at the full rate would undo more of a trained network than it has the time to mend.</summary>
    public NetworkTask From(NetworkWeights start, int updates)
    {
        const float FullRateUpdates = 20_000;
        const int MaxFirstScene = 1 << 28;
        var share = MathF.Sqrt(Math.Min(1, updates / FullRateUpdates));
        var firstScene = (int)(Crc32.HashToUInt32(MemoryMarshal.AsBytes<float>(start.Head.Biases.Values)) % MaxFirstScene);
        return this with { Start = start, FirstScene = firstScene, PeakLearningRate = share * PeakLearningRate };
    }
}

/// <summary>
/// Trains a network on scenes that are drawn afresh for every batch. An update's number seeds its scenes, so a run that
/// resumes from a checkpoint ends exactly as an unbroken one.
/// </summary>
internal sealed class NetworkTrainer
{
    public const int SceneSteps = 216;
    public const int SceneFrames = SceneSteps * NetworkInput.FramesPerStep;

    private const int ScenesPerUpdate = 32;
    private const int WarmUpUpdates = 100;
    private const int CheckpointsPerTest = 8;

    /// <summary>The rate falls in a straight line over this last share of the updates.</summary>
    private const float DecayShare = 0.6f;

    /// <summary>The noise grows harsher over these first updates, while there is still little to hear through it.</summary>
    private const float CurriculumUpdates = 400;

    private static readonly ModelFormat Checkpoint = new("CKPT", 2, "a training checkpoint")
    {
        Compression = CompressionLevel.NoCompression,
    };

    private readonly NetworkTask task;
    private readonly SceneSampler sampler;
    private readonly Func<SceneRenderer> newRenderer;
    private readonly NetworkWeights weights;
    private readonly AveragedWeights averaged;
    private readonly Optimizer[] optimizers;
    private readonly Worker[] workers;
    private int update;

    public NetworkTrainer(NetworkTask task, SceneSampler sampler, Func<SceneRenderer> newRenderer)
    {
        (this.task, this.sampler, this.newRenderer) = (task, sampler, newRenderer);
        weights = task.Start ?? NetworkWeights.Random(task.Shape, new Random(1));
        averaged = new AveragedWeights(weights, task.Shape);
        var hidden = weights.Blocks.SelectMany(block => new[] { block.Expand, block.Project })
            .Append(weights.Stem)
            .Select(layer => layer.Weights);
        optimizers = [.. weights.All.Select(matrix => new Optimizer(matrix, hidden.Contains(matrix)))];
        workers =
        [
            .. Enumerable.Range(0, ScenesPerUpdate / LatticeFreeMmi.Sequences).Select(_ => new Worker(
                new Backpropagation(weights, task.Shape, LatticeFreeMmi.Sequences, SceneSteps, new FixedPointProduct()),
                task.NewLoss())),
        ];
    }

    /// <summary>The means over the updates between the last two checkpoints.</summary>
    public Losses RecentLosses { get; private set; }

    /// <summary>Trains until <paramref name="updates"/> are done in all, going on from the checkpoint if there is one.</summary>
    public CausalNetwork Train(int updates, int updatesPerCheckpoint, string checkpointPath, TrainingMonitor monitor)
    {
        if (File.Exists(checkpointPath))
            update = Checkpoint.Load(checkpointPath, Restore);

        using var renderers = new ThreadLocal<SceneRenderer>(newRenderer);
        var recent = new List<Losses>();
        var scenes = Cores.Map([.. Enumerable.Range(0, ScenesPerUpdate)], place => Render(update, place, renderers.Value!));
        while (update < updates)
        {
            monitor.Report($"Training {task.Name}", (double)update / updates);
            (var losses, scenes) = DifferentiateAndRenderNext(scenes, renderers);
            recent.AddRange(losses);
            Step(task.PeakLearningRate * Math.Min(
                Math.Min(1, (update + 1f) / WarmUpUpdates), (updates - update) / (DecayShare * updates)));
            if (++update % updatesPerCheckpoint != 0 && update != updates)
                continue;

            var errors = update % (CheckpointsPerTest * updatesPerCheckpoint) == 0 || update == updates ? Test() : "";
            Checkpoint.Save(checkpointPath, Store);
            var (sequence, frame, gate) = RecentLosses = recent.Aggregate((a, b) => a + b) / recent.Count;
            monitor.Note(
                $"update {update} of {updates}: sequence loss {sequence:F4}, frame loss {frame:F3}, gate loss {gate:F3}{errors}");
            recent.Clear();
        }

        monitor.Report($"Training {task.Name}", 1);
        return averaged.Best;
    }

    /// <summary>Returns what the progress is to say of it.</summary>
    private string Test()
    {
        var network = averaged.Latest;
        if (task.Test?.Invoke(network) is not [_, ..] errors)
            return "";
        averaged.Offer(network, errors.Average());
        return $", held-out phone errors {errors.Average():P2} ({string.Join(", ", errors.Select(rate => $"{100 * rate:F1}"))})";
    }

    /// <summary>The next update's scenes are small jobs, which keep a core busy while another ends a large one.</summary>
    private (Losses[] Losses, Scene[] Next) DifferentiateAndRenderNext(Scene[] scenes, ThreadLocal<SceneRenderer> renderers)
    {
        var (losses, next) = (new Losses[workers.Length], new Scene[ScenesPerUpdate]);
        Scene[][] parts = [.. scenes.Chunk(LatticeFreeMmi.Sequences)];
        Cores.For(losses.Length + next.Length, job =>
        {
            if (job < losses.Length)
                losses[job] = workers[job].Differentiate(parts[job]);
            else
                next[job - losses.Length] = Render(update + 1, job - losses.Length, renderers.Value!);
        });
        return (losses, next);
    }

    private Scene Render(int forUpdate, int place, SceneRenderer renderer)
    {
        var random = RandomDraws.Numbered(task.FirstScene + forUpdate * ScenesPerUpdate + place);
        var plan = sampler.Draw(random, SceneFrames, scrambles: true);
        var harshness = task.Start is null ? Math.Min(1, forUpdate / CurriculumUpdates) : 1;
        var input = new float[SceneSteps * task.Shape.Inputs];
        task.WriteInput(random, renderer.Render(random, plan, harshness), input);
        return new Scene(input, plan.Senones);
    }

    private void Step(float learningRate)
    {
        var gradients = workers.Select(worker => worker.Pass.Gradient.All).ToArray();
        Cores.For(optimizers.Length, i => optimizers[i].Step([.. gradients.Select(all => all[i].Values)], learningRate, update));
        averaged.Follow(update);
    }

    private void Store(BinaryWriter writer)
    {
        foreach (var optimizer in optimizers)
            optimizer.Write(writer);
        averaged.Write(writer);
        writer.Write(update);
    }

    private int Restore(BinaryReader reader)
    {
        foreach (var optimizer in optimizers)
            optimizer.Read(reader);
        averaged.Read(reader);
        return reader.ReadInt32();
    }

    private sealed record Scene(float[] Input, int[] Senones);

    private sealed record Worker(Backpropagation Pass, ISequenceLoss Loss)
    {
        public Losses Differentiate(Scene[] scenes)
        {
            foreach (var (lane, scene) in scenes.Index())
                scene.Input.CopyTo(Pass.InputOf(lane));
            Pass.Forward();
            var losses = Loss.Differentiate(Pass.Output, Array.ConvertAll(scenes, scene => scene.Senones));
            Pass.Backward();
            return losses;
        }
    }
}
