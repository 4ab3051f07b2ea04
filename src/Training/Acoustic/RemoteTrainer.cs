using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Trains the client's gate, and then the server's network on the packets that such a client sends.</summary>
internal sealed class RemoteTrainer(TrainingData data, ModelRecipe recipe, TrainingMonitor monitor)
{
    private const int MaxGateUpdates = 500;

    /// <summary>The server's network starts from one that is trained already, and has only to learn its new input.</summary>
    private const int MaxServerUpdates = 6000;
    private const float GateLearningRate = 0.008f;

    private static readonly NetworkShape GateShape = new(Senones: 0, Width: 32, Hidden: 64, Blocks: 3);

    /// <summary>Keeps the model's own gate, if it has one.</summary>
    public RemoteModel Train(AcousticModel model)
    {
        var gate = model.Remote?.Gate ?? Run(
            new NetworkTask("the client's gate", GateShape, () => new GateLoss(NetworkTrainer.SceneSteps))
            {
                PeakLearningRate = GateLearningRate,
            },
            Math.Min(MaxGateUpdates, recipe.Updates),
            $"{model.Fingerprint}-gate");

        var client = model.FrontEnd with { Network = gate };
        var shape = new NetworkShape(model.Tree.Senones) { Inputs = CellInput.Size };
        var task = new NetworkTask(
            "the server's network", shape, () => new LatticeFreeMmi(model.Bigram, shape, NetworkTrainer.SceneSteps))
        {
            WriteInput = (random, energies, steps) => WriteInput(LossyLink.Transmit(random, energies, client), steps),
        };
        var (start, updates) =
            (NetworkWeights.Of(ForCells(model.FrontEnd)), Math.Min(MaxServerUpdates, (recipe.Updates + 1) / 2));
        return new RemoteModel(gate, Run(task.From(start, updates), updates, $"{model.Fingerprint}-remote"));
    }

    private static void WriteInput(IEnumerable<Packet> packets, Span<float> steps)
    {
        var frontEnd = new PacketFrontEnd(default, network: null);
        foreach (var (i, packet) in packets.Index())
        {
            frontEnd.Push(packet);
            frontEnd.Input.CopyTo(steps[(i * CellInput.Size)..]);
        }
    }

    /// <summary>
    /// The local network, behind the linear map that best turns a server's input into its own. So it starts out hearing the
    /// cells.
    /// </summary>
    private CausalNetwork ForCells(FrontEndModel local)
    {
        const int Scenes = 60, Steps = Scenes * NetworkTrainer.SceneSteps;
        var (renderer, random) = (data.NewRenderer(), new Random(0));
        var (cells, spectra) = (new Matrix(Steps, CellInput.Size), new Matrix(Steps, NetworkInput.Size));
        for (var scene = 0; scene < Scenes; scene++)
        {
            var energies = renderer.Render(random, data.Sampler.Draw(random, NetworkTrainer.SceneFrames));
            WriteInput(LossyLink.Transmit(random, energies, local), cells.Sequence(scene, NetworkTrainer.SceneSteps));
            NetworkInput.Write(energies, spectra.Sequence(scene, NetworkTrainer.SceneSteps));
        }

        var stem = LayerWeights.Of(local.Network.Stem).After(LayerWeights.Regress(cells, spectra));
        return local.Network with { Stem = stem.Quantize() };
    }

    private CausalNetwork Run(NetworkTask task, int updates, string name) =>
        new NetworkTrainer(task, data.Sampler, data.NewRenderer)
            .Train(updates, recipe.UpdatesPerCheckpoint, $"{data.WorkName}-{name}.checkpoint", monitor);
}
