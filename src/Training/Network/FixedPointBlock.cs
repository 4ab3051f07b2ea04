using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Part of a factor in block floating point: each line has a scale, and each two neighbours on it are 16-bit halves of one
/// integer. A line is a row of the left factor or a column of the right one, and its depth is the index that the product sums
/// over.
/// </summary>
/// <param name="isPanelled">
/// Whether each <see cref="PanelLines"/> lines are packed together, with the same pair of each side by side.
/// </param>
internal sealed class FixedPointBlock(bool isPanelled)
{
    public const int MaxDepth = 192;

    private const int MaxPairs = MaxDepth / 2;

    /// <summary>A line of products of such values just fits 32 bits.</summary>
    private const float MaxValue = 3300;
    private const float MinPeak = 1e-15f;

    /// <summary>One cache line. It keeps strides off the powers of two, and holds what a tile reads past the last line.</summary>
    private const int Padding = 16;

    private Memory<int> values;
    private float[] gains = [];

    public static int PanelLines => 2 * Vector<int>.Count;

    public float[] Scales { get; private set; } = [];

    public int Lines { get; private set; }

    public int Pairs { get; private set; }

    public nint LineStride { get; private set; }

    public nint PairStride { get; private set; }

    public ref int StartOf(int line) => ref values.Span[OffsetOf(line)];

    /// <summary>Takes some rows of a matrix as lines, in whichever order its values are stored.</summary>
    public void Round(Matrix matrix, Range lines, Range depths)
    {
        (var first, Lines) = lines.GetOffsetAndLength(matrix.Rows);
        var (start, depth) = depths.GetOffsetAndLength(matrix.Columns);
        Pairs = depth / 2;
        if (Scales.Length < Lines)
        {
            (Scales, gains) = (new float[Lines], new float[Lines]);
            values = CacheLine.Allocate<int>((Lines + Padding) * (MaxPairs + 1));
        }

        var source = matrix.Values.AsSpan(first * matrix.RowStride + start * matrix.ColumnStride);
        (LineStride, PairStride) = isPanelled ? (1, PanelLines) : matrix.IsTransposed ? (1, Lines + Padding) : (MaxPairs, 1);
        if (matrix.IsTransposed)
            RoundAcross(source, matrix.ColumnStride);
        else if (isPanelled)
            RoundIntoPanels(source, matrix.RowStride);
        else
            RoundInOrder(source, matrix.RowStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OffsetOf(int line) =>
        isPanelled ? (line - line % PanelLines) * MaxPairs + line % PanelLines : line * (int)LineStride;

    private void RoundInOrder(Span<float> source, int stride)
    {
        for (var line = 0; line < Lines; line++)
            RoundAlong(line, source.Slice(line * stride, 2 * Pairs), values.Span.Slice(OffsetOf(line), Pairs));
    }

    private void RoundIntoPanels(Span<float> source, int stride)
    {
        Span<int> pairs = stackalloc int[Pairs];
        for (var line = 0; line < Lines; line++)
        {
            RoundAlong(line, source.Slice(line * stride, 2 * Pairs), pairs);
            var target = values.Span[OffsetOf(line)..];
            for (var pair = 0; pair < pairs.Length; pair++)
                target[pair * PanelLines] = pairs[pair];
        }
    }

    private void RoundAlong(int line, Span<float> source, Span<int> pairs)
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
        var halves = MemoryMarshal.Cast<int, short>(pairs);
        var whole = MemoryMarshal.Cast<short, Vector<short>>(halves);
        for (var i = 0; i < whole.Length; i++)
            whole[i] = Vector.Narrow((vectors[2 * i] * gain).Rounded(), (vectors[2 * i + 1] * gain).Rounded());
        for (var i = whole.Length * Vector<short>.Count; i < halves.Length; i++)
            halves[i] = (short)float.ConvertToIntegerNative<int>(MathF.Round(source[i] * gain));
    }

    /// <summary>A vector of lines at once, in the order that the source is stored.</summary>
    private void RoundAcross(Span<float> source, int stride)
    {
        var peaks = gains.AsSpan(0, Lines).AsVectors();
        peaks.Fill(new Vector<float>(MinPeak));
        for (var k = 0; k < 2 * Pairs; k++)
        {
            var row = source.Slice(k * stride, Lines).AsVectors();
            for (var i = 0; i < peaks.Length; i++)
                peaks[i] = Vector.MaxNative(peaks[i], Vector.Abs(row[i]));
        }

        TensorPrimitives.Divide<float>(gains.AsSpan(0, Lines), MaxValue, Scales);
        TensorPrimitives.Divide<float>(MaxValue, gains.AsSpan(0, Lines), gains);
        for (var pair = 0; pair < Pairs; pair++)
            RoundPair(source.Slice(2 * pair * stride, Lines), source.Slice((2 * pair + 1) * stride, Lines), pair);
    }

    private void RoundPair(Span<float> lows, Span<float> highs, int pair)
    {
        var target = values.Span[(pair * (int)PairStride)..];
        for (var line = 0; line < lows.Length; line += Vector<float>.Count)
        {
            var gain = new Vector<float>(gains, line);
            var low = (new Vector<float>(lows[line..]) * gain).Rounded();
            var high = (new Vector<float>(highs[line..]) * gain).Rounded();
            (high << 16 | low & new Vector<int>(ushort.MaxValue)).CopyTo(target[OffsetOf(line)..]);
        }
    }
}
