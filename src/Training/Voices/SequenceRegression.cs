using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Writes a network's input at one step of the data, and the output that it should give, on any thread.</summary>
internal delegate void ExampleWriter(int step, Span<float> input, Span<float> target);

/// <summary>Trains a <see cref="CausalNetwork"/> by weighted least squares, on stretches drawn from one long sequence.</summary>
/// <param name="outputWeights">How much the error of each output counts.</param>
internal sealed class SequenceRegression(NetworkShape shape, float[] outputWeights)
{
    private const int StretchSteps = 64;
    private const float PeakLearningRate = 0.01f;
    private const float WarmUpShare = 0.03f;

    /// <summary>Each batch is split this many ways on any machine, so that the cores do not change the result.</summary>
    private const int Parts = 2;

    public required int StretchesPerUpdate { get; init; }

    /// <summary>About the share of the inputs that is blanked at each step. An hour of speech is soon learned by heart.</summary>
    public required float InputDropout { get; init; }

    /// <param name="stride">How far apart in the data the network's steps are.</param>
    public CausalNetwork Train(int length, int stride, ExampleWriter write, float epochs, Action<double> report)
    {
        var random = new Random(0);
        var weights = NetworkWeights.Random(shape, random);
        var hidden = weights.Blocks.SelectMany(block => new[] { block.Expand.Weights, block.Project.Weights })
            .Append(weights.Stem.Weights);
        var optimizers = Array.ConvertAll(weights.All, matrix => new Optimizer(matrix, hidden.Contains(matrix)));
        var parts = Enumerable.Range(0, Parts)
            .Select(_ => new Backpropagation(weights, shape, StretchesPerUpdate / Parts, StretchSteps))
            .Select(pass => new Part(pass, new Matrix(pass.Output.Rows, pass.Output.Columns), new Random(random.Next())))
            .ToArray();
        var updates = (int)Math.Ceiling(epochs * length / stride / (StretchesPerUpdate * StretchSteps));
        for (var update = 0; update < updates; update++)
        {
            var gradients = Cores.Map(parts, part =>
            {
                Draw(part, length, stride, write);
                return Differentiate(part.Pass, part.Targets).All;
            });
            var progress = (update + 0.5f) / updates;
            var learningRate = PeakLearningRate * Math.Min(progress / WarmUpShare, 1 - progress);
            Cores.For(
                optimizers.Length, i => optimizers[i].Step([.. gradients.Select(all => all[i].Values)], learningRate, update));
            report((update + 1.0) / updates);
        }

        return weights.Quantize();
    }

    private void Draw(Part part, int length, int stride, ExampleWriter write)
    {
        var (pass, targets, random) = part;
        for (int row = 0, step = 0; row < targets.Rows; row++, step += stride)
        {
            step = row % StretchSteps == 0 ? random.Next(length) : step;
            write(step % length, pass.Input.Row(row), targets.Row(row));
            Drop(pass.Input.Row(row), random);
        }
    }

    private void Drop(Span<float> input, Random random)
    {
        var keptShare = MathF.Exp(-InputDropout);
        TensorPrimitives.Divide<float>(input, keptShare, input);
        for (var count = (int)(InputDropout * input.Length); count > 0; count--)
            input[random.Next(input.Length)] = 0;
    }

    private NetworkWeights Differentiate(Backpropagation pass, Matrix targets)
    {
        pass.Forward();
        for (var row = 0; row < targets.Rows; row++)
        {
            var error = pass.Output.Row(row);
            TensorPrimitives.Subtract<float>(error, targets.Row(row), error);
            TensorPrimitives.Multiply<float>(error, outputWeights, error);
        }

        pass.Backward();
        return pass.Gradient;
    }

    private sealed record Part(Backpropagation Pass, Matrix Targets, Random Random);
}
