using System.Numerics;
using System.Runtime.CompilerServices;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Matrix multiplication in 16-bit integers, of which an x86 processor multiplies twice as many at a time as floats. The factors
/// keep about 12 bits, which is more than training needs. Other processors and odd shapes get the exact product.
/// </summary>
internal sealed class FixedPointProduct : MatrixProduct
{
    private const int TileRows = 6;
    private const int BlockRows = 16 * TileRows;

    private readonly FixedPointBlock rows = new(isPanelled: false);
    private readonly FixedPointBlock columns = new(isPanelled: true);
    private readonly Vector<int>[] tile = new Vector<int>[2 * TileRows];

    private static int Lanes => Vector<int>.Count;

    public override void Add(Matrix result, Matrix left, Matrix right)
    {
        if (!WordArithmetic.IsSupported || left.Columns % 2 != 0 || (left.IsTransposed && left.Rows % Lanes != 0))
        {
            base.Add(result, left, right);
            return;
        }

        CheckShapes(result, left, right);
        for (var k = 0; k < left.Columns; k += FixedPointBlock.MaxDepth)
        {
            var depths = k..Math.Min(k + FixedPointBlock.MaxDepth, left.Columns);
            columns.Round(right.Transposed, ..right.Columns, depths);
            for (var top = 0; top < left.Rows; top += BlockRows)
            {
                rows.Round(left, top..Math.Min(top + BlockRows, left.Rows), depths);
                for (var row = 0; row < rows.Lines; row += TileRows)
                {
                    // The result is far larger than the cache, and is fetched ahead only when it is walked along its rows.
                    for (var column = 0; column < right.Columns; column += FixedPointBlock.PanelLines)
                    {
                        MultiplyTile(ref rows.StartOf(row), ref columns.StartOf(column), ref tile[0]);
                        AddTile(row, column, result.Values.AsSpan((top + row) * result.Columns + column));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(int pair, Vector<int> low, Vector<int> high, ref Vector<int> lowSum, ref Vector<int> highSum)
    {
        var spread = Vector.AsVectorInt16(new Vector<int>(pair));
        lowSum += WordArithmetic.MultiplyPairs(spread, Vector.AsVectorInt16(low));
        highSum += WordArithmetic.MultiplyPairs(spread, Vector.AsVectorInt16(high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref Vector<int> sums, int row, Vector<int> low, Vector<int> high)
    {
        Unsafe.Add(ref sums, 2 * row) = low;
        Unsafe.Add(ref sums, 2 * row + 1) = high;
    }

    /// <summary>A tile may reach into the blocks' padding, and what it makes of that is not used.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MultiplyTile(ref int left, ref int right, ref Vector<int> sums)
    {
        Vector<int> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default;
        Vector<int> d0 = default, d1 = default, e0 = default, e1 = default, f0 = default, f1 = default;
        var (down, across, onward) = (rows.LineStride, rows.PairStride, columns.PairStride);
        var (down2, down3, down4, down5) = (2 * down, 3 * down, 4 * down, 5 * down);
        for (var pairs = rows.Pairs; pairs > 0; pairs--)
        {
            var low = Vector.LoadUnsafe(ref right);
            var high = Vector.LoadUnsafe(ref right, (nuint)Lanes);
            Accumulate(left, low, high, ref a0, ref a1);
            Accumulate(Unsafe.Add(ref left, down), low, high, ref b0, ref b1);
            Accumulate(Unsafe.Add(ref left, down2), low, high, ref c0, ref c1);
            Accumulate(Unsafe.Add(ref left, down3), low, high, ref d0, ref d1);
            Accumulate(Unsafe.Add(ref left, down4), low, high, ref e0, ref e1);
            Accumulate(Unsafe.Add(ref left, down5), low, high, ref f0, ref f1);
            left = ref Unsafe.Add(ref left, across);
            right = ref Unsafe.Add(ref right, onward);
        }

        Store(ref sums, 0, a0, a1);
        Store(ref sums, 1, b0, b1);
        Store(ref sums, 2, c0, c1);
        Store(ref sums, 3, d0, d1);
        Store(ref sums, 4, e0, e1);
        Store(ref sums, 5, f0, f1);
    }

    private void AddTile(int top, int column, Span<float> result)
    {
        var isNarrow = column + Lanes == columns.Lines;
        var lowScales = new Vector<float>(columns.Scales, column);
        var highScales = isNarrow ? default : new Vector<float>(columns.Scales, column + Lanes);
        var rowScales = rows.Scales.AsSpan(top, Math.Min(TileRows, rows.Lines - top));
        for (var row = 0; row < rowScales.Length; row++)
        {
            var sums = result[(row * columns.Lines)..].AsVectors();
            sums[0] += Vector.ConvertToSingle(tile[2 * row]) * (lowScales * rowScales[row]);
            if (!isNarrow)
                sums[1] += Vector.ConvertToSingle(tile[2 * row + 1]) * (highScales * rowScales[row]);
        }
    }
}
