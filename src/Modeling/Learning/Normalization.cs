using System.Numerics.Tensors;

namespace Readback.Modeling;

/// <summary>The RMS normalisation of each row of a matrix, with what its gradient needs.</summary>
internal sealed class Normalization(int rows, int columns)
{
    private readonly float[] factors = new float[rows];

    /// <summary>Fill it, and it is normalised in place.</summary>
    public Matrix Values { get; } = new(rows, columns);

    public void Apply()
    {
        for (var row = 0; row < rows; row++)
            factors[row] = CausalNetwork.Normalize(Values.Row(row), Values.Row(row));
    }

    /// <summary>Turns the gradient of the output into that of the input.</summary>
    public void Backpropagate(Matrix errors)
    {
        for (var row = 0; row < rows; row++)
        {
            var error = errors.Row(row);
            var unit = Values.Row(row);
            TensorPrimitives.MultiplyAdd<float>(unit, -TensorPrimitives.Dot<float>(error, unit) / columns, error, error);
            TensorPrimitives.Multiply<float>(error, factors[row], error);
        }
    }
}
