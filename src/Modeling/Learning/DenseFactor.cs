using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// The dense factor of sparse products. Fetching its rows takes longer than using them, so each is kept in 8 bits with a scale,
/// and the sums stay in registers as 16-bit integers. That errs by about 1%, far less than one batch differs from the next. It
/// needs AVX2 and rows of <see cref="PackedColumns"/> values; otherwise the products are exact.
/// </summary>
internal sealed class DenseFactor(int rows, int columns)
{
    public const int PackedColumns = 192;

    /// <summary>So many vectors of a row are worked on at once. With AVX-512 that is all of it.</summary>
    private const int SliceVectors = 3;

    /// <summary>These leave room for rounding below the limit of 16 bits, and of 32 for a lane's 24 products.</summary>
    private const float MaxWord = 127 * 256, MaxSum = 32_000, MaxSampled = 2700;
    private const float MinPeak = 1e-15f;

    private readonly Matrix exact = new(rows, columns);
    private readonly Memory<int> words = CacheLine.Allocate<int>(rows * PackedColumns / 4);
    private readonly float[] scales = new float[rows];

    /// <summary>A sparse row's values, each times its dense row's scale.</summary>
    private readonly float[] weights = new float[rows + Vector<float>.Count];

    /// <summary>One row in 16-bit integers, in the order that a packed row unfolds into.</summary>
    private readonly Vector<short>[] unfolded = new Vector<short>[2 * RowVectors];

    /// <summary>
    /// Four vectors of floats are packed into one of 16-bit words. A word's low byte is one value, and the whole word is the
    /// nearest that it can be, with that byte, to another.
    /// </summary>
    private static int RowVectors => PackedColumns / Vector<byte>.Count;

    private bool IsPacked => WordArithmetic.IsSupported && columns == PackedColumns;

    private Span<Vector<short>> Words => MemoryMarshal.Cast<int, Vector<short>>(words.Span);

    public void Set(Matrix dense)
    {
        if (!IsPacked || dense.IsTransposed)
        {
            dense.CopyTo(exact);
            dense = exact;
        }

        var packed = Words;
        for (var row = 0; IsPacked && row < rows; row++)
        {
            var values = dense.Row(row).AsVectors();
            var gain = MaxWord / Peak(values);
            scales[row] = 1 / gain;
            for (var i = 0; i < RowVectors; i++)
            {
                packed[row * RowVectors + i] = Join(
                    Word(values[4 * i] * gain, values[4 * i + 2] * gain),
                    Word(values[4 * i + 1] * gain, values[4 * i + 3] * gain));
            }
        }
    }

    /// <summary>Adds sparse × this to the result.</summary>
    public void AddProduct(Matrix result, SparseMatrix sparse)
    {
        CheckShapes(result, sparse);
        var packed = Words;
        for (var row = 0; row < sparse.Rows; row++)
        {
            var sums = result.Row(row);
            var entries = sparse.Row(row);
            if (IsPacked)
            {
                var scale = ScaleWeights(entries, scales, weights);
                for (var at = 0; at < RowVectors; at += SliceVectors)
                    SumRows(ref packed[at], entries, MemoryMarshal.Cast<float, int>(weights), unfolded.AsSpan(2 * at));
                AddSums(sums.AsVectors(), scale);
                continue;
            }

            foreach (var (column, value) in entries)
                TensorPrimitives.MultiplyAdd<float>(exact.Row(column), value, sums, sums);
        }
    }

    /// <summary>Replaces each entry of a sparse matrix with that of left × thisᵀ, and computes no others.</summary>
    public void SampleProduct(SparseMatrix sparse, Matrix left)
    {
        CheckShapes(left, sparse);
        var packed = Words;
        for (var row = 0; row < sparse.Rows; row++)
        {
            if (IsPacked)
            {
                SampleRows(ref packed[0], sparse.Row(row), RoundRow(left.Row(row).AsVectors()), scales, unfolded);
                continue;
            }

            foreach (ref var entry in sparse.Row(row))
                entry.Value = Vectors.Dot(left.Row(row), exact.Row(entry.Column));
        }
    }

    private static float Peak(Span<Vector<float>> values)
    {
        var peaks = new Vector<float>(MinPeak);
        foreach (var some in values)
            peaks = Vector.MaxNative(peaks, Vector.Abs(some));
        return peaks.Largest();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Word(Vector<float> whole, Vector<float> low)
    {
        var lowByte = (low * (1f / 256)).Rounded() & new Vector<int>(0xFF);
        return ((whole.Rounded() - lowByte + new Vector<int>(0x80)) & new Vector<int>(~0xFF)) | lowByte;
    }

    /// <summary>Two vectors of small integers as the even and the odd words of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Join(Vector<int> even, Vector<int> odd) =>
        Vector.AsVectorInt16((even & new Vector<int>(0xFFFF)) | (odd << 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Vector<short> word, Vector<short> weight, ref Vector<short> whole, ref Vector<short> low)
    {
        whole += WordArithmetic.MultiplyFractions(word, weight);
        low += WordArithmetic.MultiplyFractions(word << 8, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Dot(Vector<short> word, Vector<short> whole, Vector<short> low) =>
        WordArithmetic.MultiplyPairs(word, whole) + WordArithmetic.MultiplyPairs(word << 8, low);

    /// <summary>
    /// Fills the weights with pairs of equal words, whose magnitudes add up to just what a sum can hold. Returns what
    /// one unit of such a sum is worth.
    /// </summary>
    private static float ScaleWeights(Span<SparseMatrix.Entry> entries, float[] scales, float[] weights)
    {
        var scaled = weights.AsSpan(0, Vectors.Padded(entries.Length));
        Vector<float>.Zero.CopyTo(weights, Math.Max(0, scaled.Length - Vector<float>.Count));
        ref var firstScale = ref scales[0];
        for (var i = 0; i < entries.Length; i++)
            scaled[i] = entries[i].Value * Unsafe.Add(ref firstScale, (uint)entries[i].Column);

        var magnitudes = new Vector<float>(MinPeak * MinPeak);
        foreach (var some in scaled.AsVectors())
            magnitudes += Vector.Abs(some);
        var gain = MaxSum / magnitudes.SumByHalves();
        foreach (ref var some in scaled.AsVectors())
        {
            var rounded = (some * gain).Rounded();
            some = Vector.AsVectorSingle(Join(rounded, rounded));
        }

        return (1 << 15) / gain;
    }

    /// <summary>It calls nothing, or the sums would be kept on the stack.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SumRows(
        ref Vector<short> first, Span<SparseMatrix.Entry> entries, ReadOnlySpan<int> pairs, Span<Vector<short>> sums)
    {
        Vector<short> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default;
        pairs = pairs[..entries.Length];
        for (var i = 0; i < entries.Length; i++)
        {
            ref var row = ref Unsafe.Add(ref first, (uint)(entries[i].Column * RowVectors));
            var weight = Vector.AsVectorInt16(new Vector<int>(pairs[i]));
            Accumulate(row, weight, ref a0, ref a1);
            Accumulate(Unsafe.Add(ref row, 1), weight, ref b0, ref b1);
            Accumulate(Unsafe.Add(ref row, 2), weight, ref c0, ref c1);
        }

        (sums[5], sums[4], sums[3], sums[2], sums[1], sums[0]) = (c1, c0, b1, b0, a1, a0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SampleRows(
        ref Vector<short> first, Span<SparseMatrix.Entry> entries, float scale, float[] scales, Vector<short>[] left)
    {
        Vector<short> a0 = left[0], a1 = left[1], b0 = left[2], b1 = left[3], c0 = left[4], c1 = left[5];
        foreach (ref var entry in entries)
        {
            ref var row = ref Unsafe.Add(ref first, (uint)(entry.Column * RowVectors));
            var sums = Dot(row, a0, a1) + Dot(Unsafe.Add(ref row, 1), b0, b1) + Dot(Unsafe.Add(ref row, 2), c0, c1);
            for (var i = SliceVectors; i < RowVectors; i++)
                sums += Dot(Unsafe.Add(ref row, i), left[2 * i], left[2 * i + 1]);
            entry.Value = Vector.ConvertToSingle(sums).SumByHalves() * scale * scales[entry.Column];
        }
    }

    private void AddSums(Span<Vector<float>> result, float scale)
    {
        for (var i = 0; i < unfolded.Length; i++)
        {
            var pairs = Vector.AsVectorInt32(unfolded[i]);
            result[2 * i] += Vector.ConvertToSingle(pairs << 16 >> 16) * scale;
            result[2 * i + 1] += Vector.ConvertToSingle(pairs >> 16) * scale;
        }
    }

    /// <summary>Returns what one unit of the rounded row is worth.</summary>
    private float RoundRow(Span<Vector<float>> values)
    {
        var gain = MaxSampled / Peak(values);
        for (var i = 0; i < unfolded.Length; i++)
            unfolded[i] = Join((values[2 * i] * gain).Rounded(), (values[2 * i + 1] * gain).Rounded());
        return 1 / gain;
    }

    private void CheckShapes(Matrix dense, SparseMatrix sparse)
    {
        if ((dense.Rows, dense.Columns, sparse.Columns) != (sparse.Rows, columns, rows) || dense.IsTransposed)
            throw new ArgumentException("The shapes of the matrices do not fit.");
    }
}
