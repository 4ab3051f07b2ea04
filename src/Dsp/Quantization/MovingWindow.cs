using System.Numerics;

namespace Readback.Dsp;

/// <summary>The most recent values of one coefficient, as a histogram in which a new value can be ranked.</summary>
internal sealed class MovingWindow
{
    /// <summary>The paper's T. The value being ranked is one of them, so one fewer is stored.</summary>
    public const int Length = 100;

    /// <summary>Padded to whole vectors with NaN, which is neither below nor equal to anything.</summary>
    private readonly float[] values;
    private readonly int anchors;
    private int count;
    private int next;

    /// <param name="anchors">Values that stay in the histogram for good, beside the recent ones.</param>
    public MovingWindow(ReadOnlySpan<float> anchors = default)
    {
        this.anchors = anchors.Length;
        values = new float[Vectors.Padded(Length - 1 + anchors.Length)];
        Array.Fill(values, float.NaN);
        anchors.CopyTo(values.AsSpan(Length - 1));
    }

    public void Push(float value)
    {
        values[next] = value;
        next = (next + 1) % (Length - 1);
        count = Math.Min(count + 1, Length - 1);
    }

    /// <summary>The share of the window below a value. The value itself and its equals count half.</summary>
    public float Rank(float value)
    {
        var target = new Vector<float>(value);
        var halves = Vector<int>.Zero;
        for (var i = 0; i < values.Length; i += Vector<float>.Count)
        {
            var stored = new Vector<float>(values, i);
            halves -= Vector.LessThan(stored, target) + Vector.LessThanOrEqual(stored, target);
        }

        return (Vector.Sum(halves) + 1f) / (2 * (count + anchors + 1));
    }
}
