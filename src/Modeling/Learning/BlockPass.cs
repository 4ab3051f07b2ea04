using System.Numerics.Tensors;

namespace Readback.Modeling;

/// <summary>What one sequence leaves in one block, for the way back.</summary>
internal sealed record BlockActivations(Matrix Input, Normalization Mixed, SparseMatrix Hidden)
{
    public static BlockActivations For(NetworkShape shape, int steps) =>
        new(new Matrix(steps, shape.Width), new Normalization(steps, shape.Width), new SparseMatrix(steps, shape.Hidden));
}

/// <summary>
/// Takes a batch through one residual block, a sequence at a time, so that the work stays in the cache. Five of the six products
/// need only the hidden units that are active.
/// </summary>
internal sealed class BlockPass(NetworkShape shape, int steps, MatrixProduct product)
{
    private readonly Matrix expansion = new(shape.Width, shape.Hidden);
    private readonly Matrix preactivations = new(steps, shape.Hidden);
    private readonly Matrix projection = new(shape.Hidden, shape.Width);
    private readonly Matrix projectionGradient = new(shape.Hidden, shape.Width);
    private readonly Matrix mixedGradient = new(steps, shape.Width);
    private readonly DenseFactor byUnit = new(shape.Hidden, shape.Width);
    private readonly DenseFactor byStep = new(steps, shape.Width);
    private readonly SparseMatrix units = new(shape.Hidden, steps);

    /// <param name="states">Each sequence's input, which becomes its output.</param>
    public void Forward(BlockWeights block, Matrix[] states, BlockActivations[] activations)
    {
        block.Expand.Weights.Transposed.CopyTo(expansion);
        byUnit.Set(block.Project.Weights.Transposed);
        foreach (var (state, (input, mixed, hidden)) in states.Zip(activations))
        {
            state.CopyTo(input);
            MemoryFilter.Apply(block.Memory, state, mixed.Values);
            mixed.Apply();
            preactivations.FillRows(block.Expand.Biases);
            product.Add(preactivations, mixed.Values, expansion);
            hidden.Rectify(preactivations);
            byUnit.AddProduct(state, hidden);
            for (var step = 0; step < steps; step++)
                TensorPrimitives.Add<float>(state.Row(step), block.Project.Biases.Values, state.Row(step));
        }
    }

    /// <param name="errors">The gradient of each sequence's output, which becomes that of its input.</param>
    /// <param name="gradient">All zeros, and is filled.</param>
    public void Backward(BlockWeights block, Matrix[] errors, BlockActivations[] activations, BlockWeights gradient)
    {
        block.Project.Weights.Transposed.CopyTo(projection);
        Array.Clear(projectionGradient.Values);
        byUnit.Set(block.Expand.Weights);
        foreach (var (error, (input, mixed, hidden)) in errors.Zip(activations))
        {
            error.AddRowsTo(gradient.Project.Biases);
            units.Transpose(hidden);
            byStep.Set(error);
            byStep.AddProduct(projectionGradient, units);

            // From here on the active units hold their gradients, and no longer their values.
            byStep.SampleProduct(units, projection);
            units.AddColumnsTo(gradient.Expand.Biases.Values);
            byStep.Set(mixed.Values);
            byStep.AddProduct(gradient.Expand.Weights, units);
            hidden.Transpose(units);
            Array.Clear(mixedGradient.Values);
            byUnit.AddProduct(mixedGradient, hidden);

            mixed.Backpropagate(mixedGradient);
            MemoryFilter.Backpropagate(block.Memory, input, mixedGradient, gradient.Memory, error);
        }

        projectionGradient.Transposed.CopyTo(gradient.Project.Weights);
    }
}
