using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// The dense factor of sparse products. Fetching its rows takes longer than using them, so each is kept in 8 bits with a scale,
/// and a whole row's sums stay in registers as 16-bit integers. That errs by about 1%, far less than one batch differs from the
/// next. It needs AVX2 and rows of <see cref="PackedColumns"/> values; otherwise the products are exact.
/// </summary>
internal sealed class DenseFactor(int rows, int columns)
{
    public const int PackedColumns = 192;

    /// <summary>
    /// Four vectors of floats are packed into one of 16-bit words. A word's low byte is one value, and the whole word is the
    /// nearest that it can be, with that byte, to another.
    /// </summary>
    private const int RowVectors = PackedColumns / 32;

    /// <summary>These leave room for rounding below the limit of 16 bits, and of 32 for a lane's 24 products.</summary>
    private const float MaxWord = 127 * 256, MaxSum = 32_000, MaxSampled = 2700;
    private const float MinPeak = 1e-15f;

    private readonly Matrix exact = new(rows, columns);
    private readonly Memory<int> words = CacheLine.Allocate<int>(rows * RowVectors * Vector256<int>.Count);
    private readonly float[] scales = new float[rows];

    /// <summary>A sparse row's values, each times its dense row's scale.</summary>
    private readonly float[] weights = new float[rows + Vector256<float>.Count];

    /// <summary>One row in 16-bit integers, in the order that a packed row unfolds into.</summary>
    private readonly Vector256<short>[] unfolded = new Vector256<short>[2 * RowVectors];

    private bool IsPacked => Avx2.IsSupported && columns == PackedColumns;

    private Span<Vector256<short>> Words => MemoryMarshal.Cast<int, Vector256<short>>(words.Span);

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
            var values = Eights(dense.Row(row));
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
        for (var row = 0; row < sparse.Rows; row++)
        {
            var sums = result.Row(row);
            if (IsPacked)
            {
                var scale = ScaleWeights(sparse.Row(row), scales, weights);
                SumRows(ref Words[0], sparse.Row(row), MemoryMarshal.Cast<float, int>(weights), ref unfolded[0]);
                AddSums(Eights(sums), scale);
                continue;
            }

            foreach (var (column, value) in sparse.Row(row))
                TensorPrimitives.MultiplyAdd<float>(exact.Row(column), value, sums, sums);
        }
    }

    /// <summary>Replaces each entry of a sparse matrix with that of left × thisᵀ, and computes no others.</summary>
    public void SampleProduct(SparseMatrix sparse, Matrix left)
    {
        CheckShapes(left, sparse);
        for (var row = 0; row < sparse.Rows; row++)
        {
            if (IsPacked)
            {
                SampleRows(ref Words[0], sparse.Row(row), RoundRow(Eights(left.Row(row))), scales, unfolded);
                continue;
            }

            foreach (ref var entry in sparse.Row(row))
                entry.Value = Vectors.Dot(left.Row(row), exact.Row(entry.Column));
        }
    }

    private static Span<Vector256<float>> Eights(Span<float> values) => MemoryMarshal.Cast<float, Vector256<float>>(values);

    private static float Peak(Span<Vector256<float>> values)
    {
        var peaks = Vector256.Create(MinPeak);
        foreach (var some in values)
            peaks = Vector256.MaxNative(peaks, Vector256.Abs(some));
        var four = Vector128.MaxNative(peaks.GetLower(), peaks.GetUpper());
        return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Word(Vector256<float> whole, Vector256<float> low)
    {
        var lowByte = Avx.ConvertToVector256Int32(low * (1f / 256)) & Vector256.Create(0xFF);
        return ((Avx.ConvertToVector256Int32(whole) - lowByte + Vector256.Create(0x80)) & Vector256.Create(~0xFF)) | lowByte;
    }

    /// <summary>Two vectors of small integers as the even and the odd words of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Join(Vector256<int> even, Vector256<int> odd) =>
        ((even & Vector256.Create(0xFFFF)) | (odd << 16)).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector256<short> word, Vector256<short> weight, ref Vector256<short> whole, ref Vector256<short> low)
    {
        whole += Avx2.MultiplyHighRoundScale(word, weight);
        low += Avx2.MultiplyHighRoundScale(word << 8, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Dot(Vector256<short> word, Vector256<short> whole, Vector256<short> low) =>
        Avx2.MultiplyAddAdjacent(word, whole) + Avx2.MultiplyAddAdjacent(word << 8, low);

    /// <summary>
    /// Fills the weights with pairs of equal words, whose magnitudes add up to just what a sum can hold. Returns what
    /// one unit of such a sum is worth.
    /// </summary>
    private static float ScaleWeights(Span<SparseMatrix.Entry> entries, float[] scales, float[] weights)
    {
        for (var i = 0; i < entries.Length; i++)
            weights[i] = entries[i].Value * scales[entries[i].Column];
        Vector256<float>.Zero.CopyTo(weights, entries.Length);

        var eights = Eights(weights.AsSpan(0, entries.Length + Vector256<float>.Count - 1));
        var magnitudes = Vector256.Create(MinPeak * MinPeak);
        foreach (var some in eights)
            magnitudes += Vector256.Abs(some);
        var gain = MaxSum / Vector128.Sum(magnitudes.GetLower() + magnitudes.GetUpper());
        foreach (ref var some in eights)
        {
            var rounded = Avx.ConvertToVector256Int32(some * gain);
            some = Join(rounded, rounded).AsSingle();
        }

        return (1 << 15) / gain;
    }

    /// <summary>It calls nothing, or the sums would be kept on the stack.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SumRows(
        ref Vector256<short> first, Span<SparseMatrix.Entry> entries, ReadOnlySpan<int> pairs, ref Vector256<short> sums)
    {
        Vector256<short> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default;
        Vector256<short> d0 = default, d1 = default, e0 = default, e1 = default, f0 = default, f1 = default;
        for (var i = 0; i < entries.Length; i++)
        {
            ref var row = ref Unsafe.Add(ref first, (uint)(entries[i].Column * RowVectors));
            var weight = Vector256.Create(pairs[i]).AsInt16();
            Accumulate(row, weight, ref a0, ref a1);
            Accumulate(Unsafe.Add(ref row, 1), weight, ref b0, ref b1);
            Accumulate(Unsafe.Add(ref row, 2), weight, ref c0, ref c1);
            Accumulate(Unsafe.Add(ref row, 3), weight, ref d0, ref d1);
            Accumulate(Unsafe.Add(ref row, 4), weight, ref e0, ref e1);
            Accumulate(Unsafe.Add(ref row, 5), weight, ref f0, ref f1);
        }

        var all = MemoryMarshal.CreateSpan(ref sums, 2 * RowVectors);
        (all[0], all[1], all[2], all[3], all[4], all[5]) = (a0, a1, b0, b1, c0, c1);
        (all[6], all[7], all[8], all[9], all[10], all[11]) = (d0, d1, e0, e1, f0, f1);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SampleRows(
        ref Vector256<short> first, Span<SparseMatrix.Entry> entries, float scale, float[] scales, Vector256<short>[] left)
    {
        Vector256<short> a0 = left[0], a1 = left[1], b0 = left[2], b1 = left[3], c0 = left[4], c1 = left[5];
        Vector256<short> d0 = left[6], d1 = left[7], e0 = left[8], e1 = left[9], f0 = left[10], f1 = left[11];
        foreach (ref var entry in entries)
        {
            ref var row = ref Unsafe.Add(ref first, (uint)(entry.Column * RowVectors));
            var sums = Vector256.ConvertToSingle(
                Dot(row, a0, a1) + Dot(Unsafe.Add(ref row, 1), b0, b1) + Dot(Unsafe.Add(ref row, 2), c0, c1)
                + Dot(Unsafe.Add(ref row, 3), d0, d1) + Dot(Unsafe.Add(ref row, 4), e0, e1)
                + Dot(Unsafe.Add(ref row, 5), f0, f1));
            entry.Value = Vector128.Sum(sums.GetLower() + sums.GetUpper()) * scale * scales[entry.Column];
        }
    }

    private void AddSums(Span<Vector256<float>> result, float scale)
    {
        for (var i = 0; i < unfolded.Length; i++)
        {
            var pairs = unfolded[i].AsInt32();
            result[2 * i] += Vector256.ConvertToSingle(pairs << 16 >> 16) * scale;
            result[2 * i + 1] += Vector256.ConvertToSingle(pairs >> 16) * scale;
        }
    }

    /// <summary>Returns what one unit of the rounded row is worth.</summary>
    private float RoundRow(Span<Vector256<float>> values)
    {
        var gain = MaxSampled / Peak(values);
        for (var i = 0; i < unfolded.Length; i++)
            unfolded[i] =
                Join(Avx.ConvertToVector256Int32(values[2 * i] * gain), Avx.ConvertToVector256Int32(values[2 * i + 1] * gain));
        return 1 / gain;
    }

    private void CheckShapes(Matrix dense, SparseMatrix sparse)
    {
        if ((dense.Rows, dense.Columns, sparse.Columns) != (sparse.Rows, columns, rows) || dense.IsTransposed)
            throw new ArgumentException("The shapes of the matrices do not fit.");
    }
}
