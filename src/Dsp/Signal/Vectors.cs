using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Readback.Dsp;

/// <summary>SIMD operations that <see cref="Vector"/> lacks, or does too slowly.</summary>
internal static class Vectors
{
    /// <summary>Far enough from underflow that products of two results stay clear of slow, subnormal numbers.</summary>
    private const float MinExponent = -40;

    /// <summary>Rounds a length up to a whole number of vectors.</summary>
    public static int Padded(int length) => (length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    public static Span<float> AsFloats(this Span<Vector<float>> vectors) => MemoryMarshal.Cast<Vector<float>, float>(vectors);

    /// <summary>Leaves out any values past the last whole vector.</summary>
    public static Span<Vector<float>> AsVectors(this Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    /// <inheritdoc cref="AsVectors(Span{float})"/>
    public static Span<Vector<float>> AsVectors(this float[] values) => values.AsSpan().AsVectors();

    /// <inheritdoc cref="AsVectors(Span{float})"/>
    public static ReadOnlySpan<Vector<float>> AsVectors(this ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(this Vector<float> vector)
    {
        var eight = Vector<float>.Count == Vector512<float>.Count
            ? Vector256.MaxNative(vector.AsVector512().GetLower(), vector.AsVector512().GetUpper())
            : vector.AsVector256();
        var four = Vector<float>.Count == Vector128<float>.Count
            ? vector.AsVector128()
            : Vector128.MaxNative(eight.GetLower(), eight.GetUpper());
        return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));
    }

    /// <summary>
    /// The sum of the lanes. The framework's sums each 128 bits separately, which takes four times as many steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumByHalves(this Vector<float> vector)
    {
        if (Vector<float>.Count == Vector128<float>.Count)
            return Vector.Sum(vector);
        var eight = Vector<float>.Count == Vector256<float>.Count
            ? vector.AsVector256()
            : vector.AsVector512().GetLower() + vector.AsVector512().GetUpper();
        return Vector128.Sum(eight.GetLower() + eight.GetUpper());
    }

    /// <summary>Vectorised, because the framework's search compares floats one at a time.</summary>
    public static bool IsAllZero(this ReadOnlySpan<float> values)
    {
        var vectors = values.AsVectors();
        foreach (var some in vectors)
        {
            if (some != Vector<float>.Zero)
                return false;
        }

        return !values[(vectors.Length * Vector<float>.Count)..].ContainsAnyExcept(0);
    }

    /// <summary>
    /// A dot product for filters of a few hundred taps. It keeps several sums, because with the framework's single sum each
    /// multiply-add waits for the one before.
    /// </summary>
    public static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        var left = first.AsVectors();
        var right = second.AsVectors()[..left.Length];
        Vector<float> a = default, b = default, c = default, d = default;
        for (; left.Length >= 4 && right.Length >= 4; left = left[4..], right = right[4..])
        {
            a = Vector.MultiplyAddEstimate(left[0], right[0], a);
            b = Vector.MultiplyAddEstimate(left[1], right[1], b);
            c = Vector.MultiplyAddEstimate(left[2], right[2], c);
            d = Vector.MultiplyAddEstimate(left[3], right[3], d);
        }

        for (var i = 0; i < left.Length; i++)
            a = Vector.MultiplyAddEstimate(left[i], right[i], a);
        var sum = (a + b + (c + d)).SumByHalves();
        var at = first.Length - first.Length % Vector<float>.Count;
        if (at + Vector256<float>.Count <= first.Length)
        {
            sum += Vector256.Dot(Vector256.Create(first[at..]), Vector256.Create(second[at..]));
            at += Vector256<float>.Count;
        }

        for (; at < first.Length; at++)
            sum += first[at] * second[at];
        return sum;
    }

    /// <summary>The exponential to a few parts in a million, for arguments up to 80. Those below -40 count as -40.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        const float Ln2 = 0.69314718f;
        x = Vector.MaxNative(x, new Vector<float>(MinExponent));
        var octaves = Vector.Round(x * (1 / Ln2));
        var rest = x - octaves * Ln2;
        var series = Vector.MultiplyAddEstimate(rest, new Vector<float>(1f / 120), new Vector<float>(1f / 24));
        series = Vector.MultiplyAddEstimate(series, rest, new Vector<float>(1f / 6));
        series = Vector.MultiplyAddEstimate(series, rest, new Vector<float>(0.5f));
        series = Vector.MultiplyAddEstimate(series, rest, Vector<float>.One);
        series = Vector.MultiplyAddEstimate(series, rest, Vector<float>.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.ConvertToInt32Native(octaves) << 23));
    }
}
