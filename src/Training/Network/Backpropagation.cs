using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Runs the network forward and backward over a batch. Rows are steps, one sequence after another.</summary>
internal sealed class Backpropagation
{
    private readonly NetworkWeights weights;
    private readonly int steps;
    private readonly Matrix[] states;
    private readonly Matrix[] normalized;
    private readonly Matrix[] hidden;
    private readonly float[][] normFactors;
    private readonly Matrix stateGradient;
    private readonly Matrix mixedGradient;
    private readonly Matrix hiddenGradient;

    public Backpropagation(NetworkWeights weights, NetworkShape shape, int sequences, int steps)
    {
        this.weights = weights;
        this.steps = steps;
        var rows = sequences * steps;
        Gradient = NetworkWeights.Random(shape, new Random(0));
        Input = new Matrix(rows, shape.Inputs);
        Output = new Matrix(rows, shape.Outputs);
        states = [.. Enumerable.Range(0, shape.Blocks + 1).Select(_ => new Matrix(rows, shape.Width))];
        normalized = [.. states.Select(_ => new Matrix(rows, shape.Width))];
        normFactors = [.. states.Select(_ => new float[rows])];
        hidden = [.. weights.Blocks.Select(_ => new Matrix(rows, shape.Hidden))];
        stateGradient = new Matrix(rows, shape.Width);
        mixedGradient = new Matrix(rows, shape.Width);
        hiddenGradient = new Matrix(rows, shape.Hidden);
    }

    public MatrixProduct Product { get; init; } = new();

    public Matrix Input { get; }

    /// <summary>Written by <see cref="Forward"/>. Replace it with the loss's gradient before <see cref="Backward"/>.</summary>
    public Matrix Output { get; }

    public NetworkWeights Gradient { get; }

    /// <summary>The rows of one sequence's input.</summary>
    public Span<float> InputOf(int sequence) => Input.Values.AsSpan(sequence * steps * Input.Columns, steps * Input.Columns);

    /// <summary>Writes one sequence's input, from the band energies of its frames.</summary>
    public void SetInput(int sequence, float[] energies) => NetworkInput.Write(energies, InputOf(sequence));

    public void Forward()
    {
        Apply(weights.Stem, Input, states[0]);
        foreach (var (i, block) in weights.Blocks.Index())
        {
            FilterMemory(block.Memory, states[i], normalized[i]);
            Normalize(normalized[i], i);
            Apply(block.Expand, normalized[i], hidden[i]);
            foreach (ref var activation in hidden[i].Values.AsVectors())
                activation = Vector.MaxNative(activation, Vector<float>.Zero);
            Apply(block.Project, hidden[i], states[i + 1]);
            TensorPrimitives.Add<float>(states[i + 1].Values, states[i].Values, states[i + 1].Values);
        }

        Normalize(states[^1], states.Length - 1);
        Apply(weights.Head, normalized[^1], Output);
    }

    public void Backward()
    {
        AccumulateLayerGradient(Gradient.Head, normalized[^1], Output);
        Product.Set(stateGradient, Output, weights.Head.Weights);
        BackpropagateNorm(stateGradient, states.Length - 1);
        for (var i = weights.Blocks.Length - 1; i >= 0; i--)
        {
            var (block, gradient) = (weights.Blocks[i], Gradient.Blocks[i]);
            AccumulateLayerGradient(gradient.Project, hidden[i], stateGradient);
            Product.Set(hiddenGradient, stateGradient, block.Project.Weights);
            BackpropagateRelu(hiddenGradient.Values.AsVectors(), hidden[i].Values.AsVectors());
            AccumulateLayerGradient(gradient.Expand, normalized[i], hiddenGradient);
            Product.Set(mixedGradient, hiddenGradient, block.Expand.Weights);
            BackpropagateNorm(mixedGradient, i);
            BackpropagateMemory(block.Memory, gradient.Memory, states[i]);
        }

        AccumulateLayerGradient(Gradient.Stem, Input, stateGradient);
    }

    private static void BackpropagateRelu(Span<Vector<float>> errors, Span<Vector<float>> activations)
    {
        for (var i = 0; i < errors.Length; i++)
            errors[i] = Vector.ConditionalSelect(
                Vector.GreaterThan(activations[i], Vector<float>.Zero), errors[i], Vector<float>.Zero);
    }

    private static void AddProduct(Span<float> sum, Span<float> left, Span<float> right) =>
        TensorPrimitives.MultiplyAdd<float>(left, right, sum, sum);

    private void Apply(LayerWeights layer, Matrix input, Matrix output)
    {
        for (var row = 0; row < output.Rows; row++)
            layer.Biases.Values.CopyTo(output.Row(row));
        Product.Add(output, input, layer.Weights.Transposed);
    }

    private void AccumulateLayerGradient(LayerWeights gradient, Matrix input, Matrix error)
    {
        Product.Set(gradient.Weights, error.Transposed, input);
        var biases = gradient.Biases.Values;
        Array.Clear(biases);
        for (var row = 0; row < error.Rows; row++)
            TensorPrimitives.Add<float>(biases, error.Row(row), biases);
    }

    private int TapsAt(int row) => Math.Min(MemoryBlock.Taps, row % steps + 1);

    private void FilterMemory(Matrix memory, Matrix state, Matrix mixed)
    {
        Array.Clear(mixed.Values);
        for (var row = 0; row < state.Rows; row++)
        {
            for (var age = TapsAt(row) - 1; age >= 0; age--)
                AddProduct(mixed.Row(row), memory.Row(age), state.Row(row - age));
        }
    }

    private void BackpropagateMemory(Matrix memory, Matrix gradient, Matrix state)
    {
        Array.Clear(gradient.Values);
        for (var row = 0; row < state.Rows; row++)
        {
            for (var age = TapsAt(row) - 1; age >= 0; age--)
            {
                AddProduct(gradient.Row(age), mixedGradient.Row(row), state.Row(row - age));
                AddProduct(stateGradient.Row(row - age), mixedGradient.Row(row), memory.Row(age));
            }
        }
    }

    private void Normalize(Matrix values, int layer)
    {
        for (var row = 0; row < values.Rows; row++)
            normFactors[layer][row] = CausalNetwork.Normalize(values.Row(row), normalized[layer].Row(row));
    }

    private void BackpropagateNorm(Matrix errors, int layer)
    {
        for (var row = 0; row < errors.Rows; row++)
        {
            var error = errors.Row(row);
            var unit = normalized[layer].Row(row);
            TensorPrimitives.MultiplyAdd<float>(unit, -TensorPrimitives.Dot<float>(error, unit) / unit.Length, error, error);
            TensorPrimitives.Multiply<float>(error, normFactors[layer][row], error);
        }
    }
}
