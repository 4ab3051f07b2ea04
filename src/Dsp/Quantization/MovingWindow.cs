using System.Numerics;

namespace Readback.Dsp;

/// <summary>The most recent values of one coefficient, as a histogram in which a new value can be ranked.</summary>
internal sealed class MovingWindow
{
    /// <summary>The paper's T. The value being ranked is one of them, so one fewer is stored.</summary>
    public const int Length = 100;

    /// <summary>Padded to whole vectors with NaN, which is neither below nor equal to anything.</summary>
    private readonly float[] values = new float[(Length / Vector<float>.Count + 1) * Vector<float>.Count];
    private int count;
    private int next;

    public MovingWindow() => Array.Fill(values, float.NaN);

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

        return (Vector.Sum(halves) + 1f) / (2 * (count + 1));
    }
}
