namespace Readback.Tests;

/// <summary>The products that skip what a ReLU has zeroed, against triple loops over all of it.</summary>
public class SparseProductTests
{
    public static TheoryData<int, float> Widths => new() { { 16, 1e-4f }, { 80, 1e-4f }, { 192, 0.6f }, { 384, 1e-4f } };

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_sparse_product_is_added_to_its_result(int width, float tolerance) => ForSeeds(10, random =>
    {
        var (dense, sparse) = Rectified(random);
        var (right, result) = (InAnyLayout(random, dense.Columns, width), Matrix.Random(random, dense.Rows, width, 1));
        float[] expected = [.. result.Values.Select((before, i) => before + ProductAt(dense, right, i / width, i % width))];
        Factor(right).AddProduct(result, sparse);
        AssertClose(expected, result.Values, tolerance);
    });

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_sampled_product_has_the_whole_ones_entries(int width, float tolerance) => ForSeeds(10, random =>
    {
        var (dense, sparse) = Rectified(random);
        var (left, right) = (Matrix.Random(random, dense.Rows, width, 1), InAnyLayout(random, dense.Columns, width));
        Factor(right).SampleProduct(sparse, left);
        AssertClose(
            dense.Values.Select(
                (kept, i) => kept > 0 ? ProductAt(left, right.Transposed, i / dense.Columns, i % dense.Columns) : 0),
            Expanded(sparse).Values,
            tolerance);
    });

    [Fact]
    public void Transposing_moves_each_entry_across_the_diagonal() => ForSeeds(20, random =>
    {
        var (dense, sparse) = Rectified(random);
        var transposed = new SparseMatrix(dense.Columns, dense.Rows);
        transposed.Transpose(sparse);
        Assert.Equal(
            dense.Values.Select((_, i) => dense.Values[i % dense.Rows * dense.Columns + i / dense.Rows]),
            Expanded(transposed).Values);
    });

    [Fact]
    public void A_packed_value_errs_by_under_a_hundredth_of_its_rows_largest_whatever_shares_its_word()
    {
        var right = Matrix.Random(new Random(0), 16, 192, 100);
        foreach (ref var value in right.Values.AsSpan())
            value = value % 1 > 0 ? 0 : value;
        var (ones, result) = (new SparseMatrix(1, 16), new Matrix(1, 192));
        ones.Rectify(new Matrix([1, .. new float[15]], 1, 16));
        Factor(right).AddProduct(result, ones);
        AssertClose(right.Values[..192], result.Values, right.Values[..192].Max(Math.Abs) / 100);
    }

    [Fact]
    public void A_full_width_networks_gradient_is_that_of_the_same_network_in_exact_arithmetic()
    {
        // With 16 more channels that nothing reads or writes, the products are exact. They only dilute the normalisation.
        const int Width = 192, Padded = Width + 16;
        var shape = new NetworkShape(Senones: 5, Width, Hidden: 64, Blocks: 2);
        var narrow = NetworkWeights.Random(shape, new Random(1));
        var wide = NetworkWeights.Random(shape with { Width = Padded }, new Random(1));
        foreach (var (from, to) in narrow.All.Zip(wide.All))
        {
            Array.Clear(to.Values);
            for (var row = 0; row < from.Rows; row++)
                from.Row(row).CopyTo(to.Row(row));
        }

        foreach (var values in wide.Blocks.Select(block => block.Expand).Append(wide.Head).Select(layer => layer.Weights.Values))
            Array.ConvertAll(values, value => value * MathF.Sqrt((float)Width / Padded)).CopyTo(values, 0);

        var expected = StemGradient(wide, shape with { Width = Padded })[..narrow.Stem.Weights.Values.Length];
        var error = expected.Zip(StemGradient(narrow, shape), (a, b) => (a - b) * (a - b)).Sum();
        Assert.InRange(MathF.Sqrt(error / expected.Sum(slope => slope * slope)), 1e-5f, 0.04f);
    }

    private static float[] StemGradient(NetworkWeights weights, NetworkShape shape)
    {
        var pass = new Backpropagation(weights, shape, sequences: 2, steps: 20);
        Noise(pass.Input.Values.Length, amplitude: 1).CopyTo(pass.Input.Values, 0);
        pass.Forward();
        pass.Backward();
        return pass.Gradient.Stem.Weights.Values;
    }

    private static (Matrix Dense, SparseMatrix Sparse) Rectified(Random random)
    {
        var dense = Matrix.Random(random, random.Next(1, 30), 16 * random.Next(1, 10), 1);
        var (sparse, threshold) = (new SparseMatrix(dense.Rows, dense.Columns), random.Pick([0, 0.8f, 2.5f]));
        dense = dense with { Values = Array.ConvertAll(dense.Values, value => value - threshold) };
        sparse.Rectify(dense);
        return (dense with { Values = Array.ConvertAll(dense.Values, value => Math.Max(0, value)) }, sparse);
    }

    private static Matrix InAnyLayout(Random random, int rows, int columns) =>
        random.Chance(0.5) ? Matrix.Random(random, rows, columns, 1) : Matrix.Random(random, columns, rows, 1).Transposed;

    private static DenseFactor Factor(Matrix matrix)
    {
        var factor = new DenseFactor(matrix.Rows, matrix.Columns);
        factor.Set(matrix);
        return factor;
    }

    private static float ProductAt(Matrix left, Matrix right, int row, int column) => Enumerable.Range(0, left.Columns)
        .Sum(k => left.Row(row)[k] * right.Values[k * right.RowStride + column * right.ColumnStride]);

    private static Matrix Expanded(SparseMatrix sparse)
    {
        var dense = new Matrix(sparse.Rows, sparse.Columns);
        for (var row = 0; row < sparse.Rows; row++)
        {
            foreach (var (column, value) in sparse.Row(row))
                dense.Row(row)[column] = value;
        }

        return dense;
    }
}
