using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// Matrix multiplication near the processor's peak. The right factor is packed into panels two vectors wide, and six rows
/// of the result stay in registers while a panel passes. One for each thread.
/// </summary>
internal class MatrixProduct
{
    private const int TileRows = 6;
    private const int BlockRows = 8 * TileRows;
    private const int BlockDepth = 192;

    private Memory<float> panels;

    private static int PanelWidth => 2 * Vector<float>.Count;

    public void Set(Matrix result, Matrix left, Matrix right)
    {
        Array.Clear(result.Values);
        Add(result, left, right);
    }

    /// <summary>Adds left × right to an untransposed result of six or more rows and a multiple of 16 columns.</summary>
    public virtual void Add(Matrix result, Matrix left, Matrix right)
    {
        CheckShapes(result, left, right);
        if (panels.Length < BlockDepth * (right.Columns + PanelWidth))
            panels = CacheLine.Allocate<float>(BlockDepth * (right.Columns + PanelWidth));

        for (var k = 0; k < left.Columns; k += BlockDepth)
        {
            var depth = Math.Min(BlockDepth, left.Columns - k);
            PackPanels(right, k, depth);
            for (var row = 0; row < left.Rows; row += BlockRows)
            {
                var rows = Math.Min(BlockRows, left.Rows - row);
                for (var column = 0; column < right.Columns; column += PanelWidth)
                {
                    for (var i = row; i < row + rows; i += TileRows)
                    {
                        // A last, short tile is moved up to overlap the one before, and stores only its own rows.
                        var top = Math.Min(i, left.Rows - TileRows);
                        ref var corner = ref left.Values[top * left.RowStride + k * left.ColumnStride];
                        var tile = new Tile(
                            result.Values.AsSpan(top * result.Columns + column),
                            result.Columns,
                            firstRow: i - top,
                            isNarrow: column + PanelWidth > result.Columns);
                        AddTile(
                            ref corner,
                            left.RowStride,
                            left.ColumnStride,
                            panels.Span.Slice(column * depth, PanelWidth * depth),
                            tile);
                    }
                }
            }
        }
    }

    protected static void CheckShapes(Matrix result, Matrix left, Matrix right)
    {
        if ((left.Columns, left.Rows, right.Columns) != (right.Rows, result.Rows, result.Columns)
            || result.IsTransposed || result.Rows < TileRows || result.Columns % Vector<float>.Count != 0)
            throw new ArgumentException("The shapes of the matrices do not fit.");
    }

    private static void AddTile(ref float left, nint down, nint across, ReadOnlySpan<float> panel, in Tile tile)
    {
        Vector<float> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default;
        Vector<float> d0 = default, d1 = default, e0 = default, e1 = default, f0 = default, f1 = default;
        ref var weights = ref MemoryMarshal.GetReference(panel);
        var (down2, down3, down4, down5) = (2 * down, 3 * down, 4 * down, 5 * down);
        for (var depth = panel.Length / (2 * Vector<float>.Count); depth > 0; depth--)
        {
            var low = Vector.LoadUnsafe(ref weights);
            var high = Vector.LoadUnsafe(ref weights, (nuint)Vector<float>.Count);
            Accumulate(left, low, high, ref a0, ref a1);
            Accumulate(Unsafe.Add(ref left, down), low, high, ref b0, ref b1);
            Accumulate(Unsafe.Add(ref left, down2), low, high, ref c0, ref c1);
            Accumulate(Unsafe.Add(ref left, down3), low, high, ref d0, ref d1);
            Accumulate(Unsafe.Add(ref left, down4), low, high, ref e0, ref e1);
            Accumulate(Unsafe.Add(ref left, down5), low, high, ref f0, ref f1);
            left = ref Unsafe.Add(ref left, across);
            weights = ref Unsafe.Add(ref weights, 2 * Vector<float>.Count);
        }

        tile.Add(0, a0, a1);
        tile.Add(1, b0, b1);
        tile.Add(2, c0, c1);
        tile.Add(3, d0, d1);
        tile.Add(4, e0, e1);
        tile.Add(5, f0, f1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        float factor, Vector<float> low, Vector<float> high, ref Vector<float> lowSum, ref Vector<float> highSum)
    {
        var spread = new Vector<float>(factor);
        lowSum = Vector.MultiplyAddEstimate(spread, low, lowSum);
        highSum = Vector.MultiplyAddEstimate(spread, high, highSum);
    }

    private void PackPanels(Matrix right, int firstRow, int depth)
    {
        for (var column = 0; column < right.Columns; column += PanelWidth)
        {
            var panel = panels.Span.Slice(column * depth, PanelWidth * depth);
            var width = Math.Min(PanelWidth, right.Columns - column);
            for (var k = 0; !right.IsTransposed && k < depth; k++)
                right.Values.AsSpan((firstRow + k) * right.Columns + column, width).CopyTo(panel[(k * PanelWidth)..]);
            for (var j = 0; right.IsTransposed && j < width; j++)
            {
                var source = right.Values.AsSpan((column + j) * right.Rows + firstRow, depth);
                for (var k = 0; k < source.Length; k++)
                    panel[k * PanelWidth + j] = source[k];
            }
        }
    }

    /// <summary>Where six rows of sums go. A narrow tile, at the right edge, takes only the first vector of each.</summary>
    private readonly ref struct Tile(Span<float> values, int stride, int firstRow, bool isNarrow)
    {
        private readonly Span<float> values = values;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int row, Vector<float> low, Vector<float> high)
        {
            if (row < firstRow)
                return;
            var sums = values[(row * stride)..].AsVectors();
            sums[0] += low;
            if (!isNarrow)
                sums[1] += high;
        }
    }
}
