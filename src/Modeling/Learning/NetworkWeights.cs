using System.Numerics.Tensors;
using Readback.Dsp;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Single.DenseMatrix;

namespace Readback.Modeling;

/// <summary>The size of a network. Widths are multiples of 16.</summary>
internal sealed record NetworkShape(int Senones, int Width = 192, int Hidden = 576, int Blocks = 7)
{
    public int Inputs { get; init; } = NetworkInput.Size;

    /// <summary>The senones and the gate, padded.</summary>
    public int Outputs { get; init; } = (Senones + 16) / 16 * 16;
}

/// <summary>An affine layer in training: one row of weights for each output, and one row of biases.</summary>
internal sealed record LayerWeights(Matrix Weights, Matrix Biases)
{
    public static LayerWeights Random(Random random, int inputs, int outputs, float gain) =>
        new(Matrix.Random(random, outputs, inputs, gain / MathF.Sqrt(inputs)), new Matrix(1, outputs));

    public static LayerWeights Of(DenseLayer layer)
    {
        var (weights, biases) = layer.Dequantize();
        return new(new Matrix(weights, layer.Outputs, layer.Inputs), new Matrix(biases, 1, layer.Outputs));
    }

    /// <summary>The layer whose outputs are closest to some targets, by least squares with a slight ridge.</summary>
    public static LayerWeights Regress(Matrix inputs, Matrix targets)
    {
        var known = Dense(inputs).Append(DenseMatrix.Create(inputs.Rows, 1, 1));
        var gram = known.TransposeThisAndMultiply(known) + DenseMatrix.CreateIdentity(known.ColumnCount) * (1e-3f * inputs.Rows);
        var solution = gram.Solve(known.TransposeThisAndMultiply(Dense(targets)));
        return new LayerWeights(
            new Matrix(solution.RemoveRow(inputs.Columns).ToColumnMajorArray(), targets.Columns, inputs.Columns),
            new Matrix(solution.Row(inputs.Columns).ToArray(), 1, targets.Columns));
    }

    /// <summary>One layer that does what another does, and then this.</summary>
    public LayerWeights After(LayerWeights first) => new(
        new Matrix((Dense(Weights) * Dense(first.Weights)).ToRowMajorArray(), Weights.Rows, first.Weights.Columns),
        Biases with { Values = (Dense(first.Biases).TransposeAndMultiply(Dense(Weights)) + Dense(Biases)).ToRowMajorArray() });

    public DenseLayer Quantize() => DenseLayer.Quantize(Weights.Values, Biases.Values);

    private static MathNet.Numerics.LinearAlgebra.Matrix<float> Dense(Matrix matrix) =>
        new DenseMatrix(matrix.Columns, matrix.Rows, matrix.Values).Transpose();
}

/// <summary>A <see cref="MemoryBlock"/> in training.</summary>
internal sealed record BlockWeights(Matrix Memory, LayerWeights Expand, LayerWeights Project);

/// <summary>A <see cref="CausalNetwork"/> in full precision, or the gradient of one.</summary>
internal sealed record NetworkWeights(LayerWeights Stem, BlockWeights[] Blocks, LayerWeights Head)
{
    /// <summary>Every matrix, in an order that is the same for all networks of one shape.</summary>
    public Matrix[] All =>
    [
        Stem.Weights, Stem.Biases,
        .. Blocks.SelectMany(block =>
            new[] { block.Memory, block.Expand.Weights, block.Expand.Biases, block.Project.Weights, block.Project.Biases }),
        Head.Weights, Head.Biases,
    ];

    /// <summary>These very arrays, and no copies.</summary>
    public SpeakerDependentWeights SpeakerDependent => new(
        Stem.Weights.Values,
        Stem.Biases.Values,
        [.. Blocks.Select(
            block => new SpeakerDependentBlock(block.Memory.Values, block.Expand.Biases.Values, block.Project.Biases.Values))]);

    public static NetworkWeights Random(NetworkShape shape, Random random) => new(
        LayerWeights.Random(random, shape.Inputs, shape.Width, 1),
        [
            .. Enumerable.Range(0, shape.Blocks).Select(_ => new BlockWeights(
                RandomMemory(random, shape.Width),
                LayerWeights.Random(random, shape.Width, shape.Hidden, 1),
                LayerWeights.Random(random, shape.Hidden, shape.Width, 0.5f))),
        ],
        LayerWeights.Random(random, shape.Width, shape.Outputs, 0.1f));

    public static NetworkWeights Of(CausalNetwork network) => new(
        LayerWeights.Of(network.Stem),
        [
            .. network.Blocks.Select(block => new BlockWeights(
                new Matrix([.. block.Memory], MemoryBlock.Taps, network.Stem.Outputs),
                LayerWeights.Of(block.Expand),
                LayerWeights.Of(block.Project))),
        ],
        LayerWeights.Of(network.Head));

    /// <summary>
    /// Part of the way from one network to another. If one was trained from the other, what lies between often hears unseen
    /// speech better than both (Wortsman et al. 2022).
    /// </summary>
    public static NetworkWeights Between(CausalNetwork first, CausalNetwork second, float shareOfSecond)
    {
        var mixed = Of(first);
        foreach (var (own, other) in mixed.All.Zip(Of(second).All))
            TensorPrimitives.Lerp<float>(own.Values, other.Values, shareOfSecond, own.Values);
        return mixed;
    }

    public CausalNetwork Quantize() => new(
        Stem.Quantize(),
        [.. Blocks.Select(block => new MemoryBlock([.. block.Memory.Values], block.Expand.Quantize(), block.Project.Quantize()))],
        Head.Quantize());

    /// <summary>Each channel starts by looking mostly at one step, usually a recent one.</summary>
    private static Matrix RandomMemory(Random random, int width)
    {
        var memory = Matrix.Random(random, MemoryBlock.Taps, width, 0.12f);
        for (var channel = 0; channel < width; channel++)
            memory.Row(random.Weighted([10, 5, 3, 1, 0.5f, 0.5f, 0.25f, 0.25f]))[channel] += 1;
        return memory;
    }
}
