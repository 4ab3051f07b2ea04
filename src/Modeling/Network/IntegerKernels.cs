using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Readback.Modeling;

/// <summary>
/// The dot products of four rows of 8-bit weights with one input of 14 bits, whose length is a multiple of 16. Every kernel is
/// exact, so they all give the same sums.
/// </summary>
internal static class IntegerKernels
{
    public const int Rows = 4;

    /// <summary>A 14-bit value is 128 times a signed high part, plus a low part from 0 to 127. Each fits a signed byte.</summary>
    private const int LowBits = 7;

    /// <summary>Puts an input, in place, into the layout that <see cref="SumRows"/> takes on this processor.</summary>
    public static void Arrange(Span<short> input)
    {
        if (!Dp.IsSupported)
            return;

        // Each 16 values become their 16 high parts and then their 16 low ones.
        var values = MemoryMarshal.Cast<short, Vector128<short>>(input);
        var lowMask = Vector128.Create((short)((1 << LowBits) - 1));
        for (var i = 0; i < values.Length; i += 2)
        {
            var (first, second) = (values[i], values[i + 1]);
            values[i] = Vector128.Narrow(first >> LowBits, second >> LowBits).AsInt16();
            values[i + 1] = Vector128.Narrow(first & lowMask, second & lowMask).AsInt16();
        }
    }

    /// <param name="input">As <see cref="Arrange"/> leaves it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> SumRows(ReadOnlySpan<sbyte> rows, ReadOnlySpan<short> input) =>
        Avx2.IsSupported ? SumRowsAvx2(rows, input)
        : Dp.IsSupported ? SumRowsDotProduct(rows, input)
        : AdvSimd.IsSupported ? SumRowsNeon(rows, input)
        : SumRowsPortably(rows, input);

    /// <summary>In instructions that any processor has.</summary>
    public static Vector128<int> SumRowsPortably(ReadOnlySpan<sbyte> rows, ReadOnlySpan<short> input)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> SumRowsAvx2(ReadOnlySpan<sbyte> rows, ReadOnlySpan<short> input)
    {
        var values = MemoryMarshal.Cast<short, Vector256<short>>(input);
        ref var weight = ref MemoryMarshal.GetReference(rows);
        var stride = (nuint)input.Length;
        Vector256<int> first = default, second = default, third = default, fourth = default;
        foreach (var value in values)
        {
            first += Avx2.MultiplyAddAdjacent(Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref weight)), value);
            second += Avx2.MultiplyAddAdjacent(Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref weight, stride)), value);
            third += Avx2.MultiplyAddAdjacent(Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref weight, 2 * stride)), value);
            fourth += Avx2.MultiplyAddAdjacent(Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref weight, 3 * stride)), value);
            weight = ref Unsafe.Add(ref weight, Vector256<short>.Count);
        }

        var halves = Avx2.HorizontalAdd(Avx2.HorizontalAdd(first, second), Avx2.HorizontalAdd(third, fourth));
        return halves.GetLower() + halves.GetUpper();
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
