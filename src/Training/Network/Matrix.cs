using Readback.Dsp;

namespace Readback.Training;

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
}
