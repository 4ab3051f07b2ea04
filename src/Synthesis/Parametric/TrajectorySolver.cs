using System.Numerics;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>What a stretch of frames should be like: the means and precisions of the values, their Δ and their ΔΔ.</summary>
internal sealed class StateTarget(int frames)
{
    public const int Windows = 3;

    public int Frames => frames;

    public float[] Means { get; } = new float[Windows * VocoderFrame.Width];

    public float[] Precisions { get; } = new float[Windows * VocoderFrame.Width];

    /// <summary>Takes some of the parameters from a Gaussian over them, their Δ and their ΔΔ.</summary>
    public void Set(Range parameters, Gaussian gaussian)
    {
        var (first, count) = parameters.GetOffsetAndLength(VocoderFrame.Width);
        for (var i = 0; i < gaussian.Mean.Length; i++)
        {
            var at = i / count * VocoderFrame.Width + first + i % count;
            Means[at] = gaussian.Mean[i];
            Precisions[at] = 1 / gaussian.Variance[i];
        }
    }
}

/// <summary>
/// Parameter generation (Tokuda et al. 2000): the trajectory c that is likeliest given its own Δ and ΔΔ solves
/// WᵀPW c = WᵀPμ. That matrix has five diagonals, and is factored for all the parameters at once, a vector at a time.
/// </summary>
internal sealed class TrajectorySolver
{
    /// <summary>Keeps a parameter that no state has a view on, such as the unused one, solvable.</summary>
    private const float MinPrecision = 1e-4f;

    private static readonly int Stride = VocoderFrame.Width / Vector<float>.Count;

    private readonly Vector<float>[] diagonal;
    private readonly Vector<float>[] first;
    private readonly Vector<float>[] second;

    public TrajectorySolver(IReadOnlyList<StateTarget> states)
    {
        Frames = states.Sum(state => state.Frames);
        Trajectory = new float[Frames * VocoderFrame.Width];
        diagonal = new Vector<float>[Frames * Stride];
        first = new Vector<float>[diagonal.Length];
        second = new Vector<float>[diagonal.Length];

        var frame = 0;
        foreach (var state in states)
        {
            for (var end = frame + state.Frames; frame < end; frame++)
                Accumulate(frame, state.Means.AsVectors(), state.Precisions.AsVectors());
        }

        Factor();
        Solve(Trajectory);
    }

    public int Frames { get; }

    /// <summary>One <see cref="VocoderFrame"/> after another.</summary>
    public float[] Trajectory { get; }

    /// <summary>A value (window 0), its Δ (1) or its ΔΔ (2), from it and its neighbours in time.</summary>
    public static float Windowed(int window, float before, float now, float after) => window switch
    {
        0 => now,
        1 => (after - before) / 2,
        _ => before - 2 * now + after,
    };

    /// <summary>Multiplies some frames, in place, by the inverse of WᵀPW.</summary>
    public void Solve(float[] frames)
    {
        var x = frames.AsVectors();
        for (var i = 0; i < x.Length; i++)
            x[i] -= At(first, i - Stride) * At(x, i - Stride) + At(second, i - 2 * Stride) * At(x, i - 2 * Stride);
        for (var i = x.Length - 1; i >= 0; i--)
            x[i] = x[i] / diagonal[i] - first[i] * At(x, i + Stride) - second[i] * At(x, i + 2 * Stride);
    }

    private static Vector<float> At(Span<Vector<float>> values, int index) =>
        (uint)index < (uint)values.Length ? values[index] : default;

    /// <summary>The first and last frames have no Δ or ΔΔ.</summary>
    private void Accumulate(int frame, Span<Vector<float>> means, Span<Vector<float>> precisions)
    {
        var sums = Trajectory.AsVectors();
        for (var d = 0; d < Stride; d++)
        {
            var (before, now, after) = ((frame - 1) * Stride + d, frame * Stride + d, (frame + 1) * Stride + d);
            var level = Vector.MaxNative(precisions[d], new Vector<float>(MinPrecision));
            diagonal[now] += level;
            sums[now] += level * means[d];
            if (frame == 0 || frame == Frames - 1)
                continue;

            var (slope, bend) = (precisions[Stride + d], precisions[2 * Stride + d]);
            var (slopePull, bendPull) = (0.5f * slope * means[Stride + d], bend * means[2 * Stride + d]);
            diagonal[before] += 0.25f * slope + bend;
            diagonal[now] += 4 * bend;
            diagonal[after] += 0.25f * slope + bend;
            first[before] -= 2 * bend;
            first[now] -= 2 * bend;
            second[before] += bend - 0.25f * slope;
            sums[before] += bendPull - slopePull;
            sums[now] -= 2 * bendPull;
            sums[after] += bendPull + slopePull;
        }
    }

    /// <summary>LDLᵀ in place: the two bands become those of L.</summary>
    private void Factor()
    {
        for (var i = 0; i < diagonal.Length; i++)
        {
            var (near, far) = (At(first, i - Stride), At(second, i - 2 * Stride));
            diagonal[i] -= near * near * At(diagonal, i - Stride) + far * far * At(diagonal, i - 2 * Stride);
            first[i] = (first[i] - near * At(second, i - Stride) * At(diagonal, i - Stride)) / diagonal[i];
            second[i] /= diagonal[i];
        }
    }
}
