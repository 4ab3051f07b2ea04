using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Readback.Modeling;

/// <summary>The layout for Arm, and for any processor without AVX2: dot products of four rows at a time.</summary>
/// <param name="weights">One row of inputs for each output.</param>
internal sealed class RowMatrix(sbyte[] weights) : IIntegerMatrix
{
    private const int Rows = 4;

    /// <summary>A 14-bit value is 128 times a signed high part, plus a low part from 0 to 127. Each fits a signed byte.</summary>
    private const int LowBits = 7;

    public void Multiply(Span<short> input, Span<int> sums)
    {
        if (Dp.IsSupported)
            SplitIntoBytes(input);
        for (var row = 0; row < sums.Length; row += Rows)
        {
            var rows = weights.AsSpan(row * input.Length, Rows * input.Length);
            var four = Dp.IsSupported ? SumRowsDotProduct(rows, input)
                : AdvSimd.IsSupported ? SumRowsNeon(rows, input)
                : SumRowsPortably(rows, input);
            four.CopyTo(sums[row..]);
        }
    }

    /// <summary>Each 16 values become their 16 high parts and then their 16 low ones.</summary>
    private static void SplitIntoBytes(Span<short> input)
    {
        var values = MemoryMarshal.Cast<short, Vector128<short>>(input);
        var lowMask = Vector128.Create((short)((1 << LowBits) - 1));
        for (var i = 0; i < values.Length; i += 2)
        {
            var (first, second) = (values[i], values[i + 1]);
            values[i] = Vector128.Narrow(first >> LowBits, second >> LowBits).AsInt16();
            values[i + 1] = Vector128.Narrow(first & lowMask, second & lowMask).AsInt16();
        }
    }

    /// <summary>In instructions that any processor has.</summary>
    private static Vector128<int> SumRowsPortably(ReadOnlySpan<sbyte> rows, ReadOnlySpan<short> input)
    {
        var weights = MemoryMarshal.Cast<sbyte, Vector128<sbyte>>(rows);
        var values = MemoryMarshal.Cast<short, Vector128<short>>(input);
        var sums = Vector128<int>.Zero;
        for (var row = 0; row < Rows; row++)
        {
            var sum = Vector128<int>.Zero;
            for (var i = 0; i < values.Length; i += 2)
            {
                var (low, high) = Vector128.Widen(weights[(row * values.Length + i) / 2]);
                sum += Products(low, values[i]) + Products(high, values[i + 1]);
            }

            sums = sums.WithElement(row, Vector128.Sum(sum));
        }

        return sums;

        static Vector128<int> Products(Vector128<short> a, Vector128<short> b) =>
            Vector128.WidenLower(a) * Vector128.WidenLower(b) + Vector128.WidenUpper(a) * Vector128.WidenUpper(b);
    }

    /// <summary>Arm's SDOT, as on a Raspberry Pi 5 and Apple's processors, multiplies bytes only: hence the two parts.</summary>
    private static Vector128<int> SumRowsDotProduct(ReadOnlySpan<sbyte> rows, ReadOnlySpan<short> input)
    {
        var parts = MemoryMarshal.Cast<short, Vector128<sbyte>>(input);
        ref var weight = ref MemoryMarshal.GetReference(rows);
        var stride = (nuint)input.Length;
        (Vector128<int> High, Vector128<int> Low) first = default, second = default, third = default, fourth = default;
        for (var i = 0; i < parts.Length; i += 2)
        {
            var (high, low) = (parts[i], parts[i + 1]);
            first = Add(first, Vector128.LoadUnsafe(ref weight), high, low);
            second = Add(second, Vector128.LoadUnsafe(ref weight, stride), high, low);
            third = Add(third, Vector128.LoadUnsafe(ref weight, 2 * stride), high, low);
            fourth = Add(fourth, Vector128.LoadUnsafe(ref weight, 3 * stride), high, low);
            weight = ref Unsafe.Add(ref weight, Vector128<sbyte>.Count);
        }

        return (Totals(first.High, second.High, third.High, fourth.High) << LowBits)
            + Totals(first.Low, second.Low, third.Low, fourth.Low);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (Vector128<int>, Vector128<int>) Add(
            (Vector128<int> High, Vector128<int> Low) sums,
            Vector128<sbyte> weights,
            Vector128<sbyte> high,
            Vector128<sbyte> low) => (Dp.DotProduct(sums.High, weights, high), Dp.DotProduct(sums.Low, weights, low));
    }

    /// <summary>For Arm without SDOT, as on a Raspberry Pi 4: widening multiply-accumulates.</summary>
    private static Vector128<int> SumRowsNeon(ReadOnlySpan<sbyte> rows, ReadOnlySpan<short> input)
    {
        ref var weight = ref MemoryMarshal.GetReference(rows);
        var stride = (nuint)input.Length;
        Vector128<int> first = default, second = default, third = default, fourth = default;
        foreach (var value in MemoryMarshal.Cast<short, Vector128<short>>(input))
        {
            first = Add(first, Vector64.LoadUnsafe(ref weight), value);
            second = Add(second, Vector64.LoadUnsafe(ref weight, stride), value);
            third = Add(third, Vector64.LoadUnsafe(ref weight, 2 * stride), value);
            fourth = Add(fourth, Vector64.LoadUnsafe(ref weight, 3 * stride), value);
            weight = ref Unsafe.Add(ref weight, Vector64<sbyte>.Count);
        }

        return Totals(first, second, third, fourth);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<int> Add(Vector128<int> sums, Vector64<sbyte> weights, Vector128<short> values)
        {
            var wide = AdvSimd.SignExtendWideningLower(weights);
            sums = AdvSimd.MultiplyWideningLowerAndAdd(sums, wide.GetLower(), values.GetLower());
            return AdvSimd.MultiplyWideningUpperAndAdd(sums, wide, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Totals(Vector128<int> a, Vector128<int> b, Vector128<int> c, Vector128<int> d) =>
        Vector128.Create(Vector128.Sum(a), Vector128.Sum(b), Vector128.Sum(c), Vector128.Sum(d));
}
