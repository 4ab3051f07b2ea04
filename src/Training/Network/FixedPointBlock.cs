using System.Numerics;
using System.Runtime.InteropServices;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>
/// Part of a factor in block floating point: each line has a scale, and each two neighbours on it are 16-bit halves of one
/// integer. A line is a row of the left factor or a column of the right one, and its depth is the index that the product sums
/// over.
/// </summary>
internal sealed class FixedPointBlock
{
    public const int MaxDepth = 192;

    /// <summary>A line of products of such values just fits 32 bits.</summary>
    private const float MaxValue = 3300;
    private const float MinPeak = 1e-15f;

    /// <summary>One cache line. It keeps strides off the powers of two, and holds what a tile reads past the last line.</summary>
    private const int Padding = 16;

    private Memory<int> values;
    private Memory<int> spare;

    public float[] Scales { get; private set; } = [];

    public int Lines { get; private set; }

    public int Pairs { get; private set; }

    public nint LineStride { get; private set; }

    public nint PairStride { get; private set; }

    public ref int StartOf(int line) => ref values.Span[line * (int)LineStride];

    /// <summary>Takes some rows of a matrix as lines, in whichever order its values are stored.</summary>
    public void Round(Matrix matrix, Range lines, Range depths)
    {
        (var first, Lines) = lines.GetOffsetAndLength(matrix.Rows);
        var (start, depth) = depths.GetOffsetAndLength(matrix.Columns);
        Pairs = depth / 2;
        if (Scales.Length < Lines)
        {
            Scales = new float[Lines];
            values = MatrixProduct.AlignedToCacheLine<int>((Lines + Padding) * (MaxDepth / 2 + 1));
            spare = MatrixProduct.AlignedToCacheLine<int>(values.Length);
        }

        var source = matrix.Values.AsSpan(first * matrix.RowStride + start * matrix.ColumnStride);
        (LineStride, PairStride) = matrix.IsTransposed ? (1, Lines + Padding) : (MaxDepth / 2, 1);
        for (var line = 0; !matrix.IsTransposed && line < Lines; line++)
            RoundAlong(line, source.Slice(line * matrix.RowStride, depth));
        for (var line = 0; matrix.IsTransposed && line < Lines; line += Vector<float>.Count)
            RoundAcross(line, source[line..], matrix.ColumnStride);
    }

    /// <summary>Lays the block out so that one vector holds the same pair of neighbouring lines.</summary>
    public void PutLinesSideBySide()
    {
        if (LineStride == 1)
            return;
        var from = values.Span;
        var to = spare.Span;
        for (var line = 0; line < Lines; line++)
        {
            for (var pair = 0; pair < Pairs; pair++)
                to[pair * (Lines + Padding) + line] = from[line * (int)LineStride + pair];
        }

        (values, spare, LineStride, PairStride) = (spare, values, 1, Lines + Padding);
    }

    private static Vector<int> Rounded(Vector<float> values) => Vector.ConvertToInt32Native(Vector.Round(values));

    private void RoundAlong(int line, Span<float> source)
    {
        var vectors = source.AsVectors();
        var rest = source[(vectors.Length * Vector<float>.Count)..];
        var peaks = new Vector<float>(MinPeak);
        foreach (var some in vectors)
            peaks = Vector.MaxNative(peaks, Vector.Abs(some));
        var peak = peaks.Largest();
        foreach (var value in rest)
            peak = Math.Max(peak, Math.Abs(value));
        Scales[line] = peak / MaxValue;

        var gain = MaxValue / peak;
        var halves = MemoryMarshal.Cast<int, short>(values.Span.Slice(line * (int)LineStride, Pairs));
        var whole = MemoryMarshal.Cast<short, Vector<short>>(halves);
        for (var i = 0; i < whole.Length; i++)
            whole[i] = Vector.Narrow(Rounded(vectors[2 * i] * gain), Rounded(vectors[2 * i + 1] * gain));
        for (var i = whole.Length * Vector<short>.Count; i < halves.Length; i++)
            halves[i] = (short)float.ConvertToIntegerNative<int>(MathF.Round(source[i] * gain));
    }

    /// <summary>One vector of lines at once.</summary>
    private void RoundAcross(int line, ReadOnlySpan<float> source, int stride)
    {
        var peaks = new Vector<float>(MinPeak);
        for (var k = 0; k < 2 * Pairs; k++)
            peaks = Vector.MaxNative(peaks, Vector.Abs(new Vector<float>(source[(k * stride)..])));
        (peaks / MaxValue).CopyTo(Scales, line);

        var gains = new Vector<float>(MaxValue) / peaks;
        var target = values.Span[line..];
        for (var pair = 0; pair < Pairs; pair++)
        {
            var low = Rounded(new Vector<float>(source[(2 * pair * stride)..]) * gains);
            var high = Rounded(new Vector<float>(source[((2 * pair + 1) * stride)..]) * gains);
            (high << 16 | low & new Vector<int>(ushort.MaxValue)).CopyTo(target[(pair * (int)PairStride)..]);
        }
    }
}
