namespace Readback.Modeling;

/// <summary>Runs the network forward and backward over a batch. Rows are steps, one sequence after another.</summary>
internal sealed class Backpropagation
{
    private readonly NetworkWeights weights;
    private readonly int steps;
    private readonly MatrixProduct product;
    private readonly BlockPass blocks;

    /// <summary>By block, and then by sequence.</summary>
    private readonly BlockActivations[][] activations;

    /// <summary>Each sequence between two blocks: its state on the way forward, and its gradient on the way back.</summary>
    private readonly Matrix[] states;
    private readonly Matrix batch;
    private readonly Normalization top;

    /// <param name="product">For the dense products, which are otherwise exact.</param>
    public Backpropagation(NetworkWeights weights, NetworkShape shape, int sequences, int steps, MatrixProduct? product = null)
    {
        (this.weights, this.steps, this.product) = (weights, steps, product ?? new MatrixProduct());
        var rows = sequences * steps;
        Gradient = NetworkWeights.Random(shape, new Random(0));
        Input = new Matrix(rows, shape.Inputs);
        Output = new Matrix(rows, shape.Outputs);
        blocks = new BlockPass(shape, steps, this.product);
        states = [.. Enumerable.Range(0, sequences).Select(_ => new Matrix(steps, shape.Width))];
        activations = Array.ConvertAll(weights.Blocks, _ => Array.ConvertAll(states, _ => BlockActivations.For(shape, steps)));
        batch = new Matrix(rows, shape.Width);
        top = new Normalization(rows, shape.Width);
    }

    public Matrix Input { get; }

    /// <summary>Written by <see cref="Forward"/>. Replace it with the loss's gradient before <see cref="Backward"/>.</summary>
    public Matrix Output { get; }

    public NetworkWeights Gradient { get; }

    /// <summary>The rows of one sequence's input.</summary>
    public Span<float> InputOf(int sequence) => Input.Sequence(sequence, steps);

    /// <summary>Writes one sequence's input, from the band energies of its frames.</summary>
    public void SetInput(int sequence, float[] energies) => NetworkInput.Write(energies, InputOf(sequence));

    public void Forward()
    {
        Apply(weights.Stem, Input, batch);
        SplitBatch();
        foreach (var (i, block) in weights.Blocks.Index())
            blocks.Forward(block, states, activations[i]);
        JoinStates(top.Values);
        top.Apply();
        Apply(weights.Head, top.Values, Output);
    }

    /// <summary>Uses up what <see cref="Forward"/> left.</summary>
    public void Backward()
    {
        foreach (var matrix in Gradient.All)
            Array.Clear(matrix.Values);
        AddGradient(Gradient.Head, top.Values, Output);
        product.Set(batch, Output, weights.Head.Weights);
        top.Backpropagate(batch);
        SplitBatch();
        for (var i = weights.Blocks.Length - 1; i >= 0; i--)
            blocks.Backward(weights.Blocks[i], states, activations[i], Gradient.Blocks[i]);
        JoinStates(batch);
        AddGradient(Gradient.Stem, Input, batch);
    }

    private void SplitBatch()
    {
        foreach (var (sequence, state) in states.Index())
            batch.Sequence(sequence, steps).CopyTo(state.Values);
    }

    private void JoinStates(Matrix joined)
    {
        foreach (var (sequence, state) in states.Index())
            state.Values.CopyTo(joined.Sequence(sequence, steps));
    }

    private void Apply(LayerWeights layer, Matrix input, Matrix output)
    {
        output.FillRows(layer.Biases);
        product.Add(output, input, layer.Weights.Transposed);
    }

    private void AddGradient(LayerWeights gradient, Matrix input, Matrix error)
    {
        product.Add(gradient.Weights, error.Transposed, input);
        error.AddRowsTo(gradient.Biases);
    }
}
