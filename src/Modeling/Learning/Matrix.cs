using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>A matrix stored row by row, or a transposed view of one.</summary>
internal readonly record struct Matrix(float[] Values, int Rows, int Columns, bool IsTransposed = false)
{
    public Matrix(int rows, int columns)
        : this(new float[rows * columns], rows, columns)
    {
    }

    public Matrix Transposed => new(Values, Columns, Rows, !IsTransposed);

    public int RowStride => IsTransposed ? 1 : Columns;

    public int ColumnStride => IsTransposed ? Rows : 1;

    public static Matrix Random(Random random, int rows, int columns, float deviation) =>
        new([.. Enumerable.Range(0, rows * columns).Select(_ => deviation * random.Gaussian())], rows, columns);

    /// <summary>One row of a matrix that is not a transposed view.</summary>
    public Span<float> Row(int row) => Values.AsSpan(row * Columns, Columns);

    /// <summary>The rows of one sequence, where sequences of so many steps follow one another.</summary>
    public Span<float> Sequence(int sequence, int steps) => Values.AsSpan(sequence * steps * Columns, steps * Columns);

    /// <summary>Makes each row a copy of a matrix of one row.</summary>
    public void FillRows(Matrix values)
    {
        for (var row = 0; row < Rows; row++)
            values.Values.CopyTo(Row(row));
    }

    public void AddRowsTo(Matrix sums)
    {
        for (var row = 0; row < Rows; row++)
            TensorPrimitives.Add<float>(sums.Values, Row(row), sums.Values);
    }

    /// <param name="target">Of the same shape, and not a transposed view.</param>
    public void CopyTo(Matrix target)
    {
        if (!IsTransposed)
        {
            Values.CopyTo(target.Values, 0);
            return;
        }

        for (var row = 0; row < Rows; row++)
        {
            var values = target.Row(row);
            for (var column = 0; column < values.Length; column++)
                values[column] = Values[column * Rows + row];
        }
    }
}
