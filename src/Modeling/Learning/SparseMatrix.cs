using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Readback.Modeling;

/// <summary>A matrix in compressed sparse rows, as suits what a ReLU leaves: about one value in five.</summary>
internal sealed class SparseMatrix(int rows, int columns)
{
    private readonly int[] starts = new int[rows + 1];
    private Entry[] entries = [];

    public int Rows => rows;

    public int Columns => columns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Entry> Row(int row) => entries.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>Takes the positive values of a matrix whose columns come in multiples of 16.</summary>
    public void Rectify(Matrix dense)
    {
        const int MaskBits = 64;
        for (var row = 0; row < rows; row++)
        {
            var count = starts[row];
            Reserve(count + columns);
            var values = dense.Row(row);
            var kept = entries;
            for (var first = 0; first < values.Length; first += MaskBits)
            {
                for (var mask = Positives(values[first..Math.Min(first + MaskBits, values.Length)]); mask != 0; mask &= mask - 1)
                {
                    var column = first + BitOperations.TrailingZeroCount(mask);
                    kept[count++] = new Entry(column, values[column]);
                }
            }

            starts[row + 1] = count;
        }
    }

    /// <summary>Becomes the transpose of another, by a counting sort.</summary>
    public void Transpose(SparseMatrix other)
    {
        var all = other.entries.AsSpan(0, other.starts[^1]);
        Reserve(all.Length);
        Span<int> places = stackalloc int[rows];
        foreach (var entry in all)
            places[entry.Column]++;
        for (var row = 0; row < rows; row++)
            (starts[row + 1], places[row]) = (starts[row] + places[row], starts[row]);

        var sorted = entries;
        for (var column = 0; column < other.Rows; column++)
        {
            foreach (var entry in other.Row(column))
                sorted[places[entry.Column]++] = entry with { Column = column };
        }
    }

    public void AddColumnsTo(Span<float> sums)
    {
        for (var row = 0; row < rows; row++)
        {
            var sum = 0f;
            foreach (var entry in Row(row))
                sum += entry.Value;
            sums[row] += sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Positives(ReadOnlySpan<float> values)
    {
        var (mask, shift) = (0ul, 0);
        foreach (var some in MemoryMarshal.Cast<float, Vector256<float>>(values))
        {
            mask |= (ulong)Vector256.GreaterThan(some, Vector256<float>.Zero).ExtractMostSignificantBits() << shift;
            shift += Vector256<float>.Count;
        }

        return mask;
    }

    private void Reserve(int count)
    {
        if (entries.Length < count)
            Array.Resize(ref entries, count + count / 4);
    }

    internal record struct Entry(int Column, float Value);
}
