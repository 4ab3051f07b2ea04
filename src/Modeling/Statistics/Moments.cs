using System.Numerics.Tensors;

namespace Readback.Modeling;

/// <summary>
/// The sufficient statistics of a diagonal Gaussian, with a count of the observations that had no value, such as the
/// pitch of an unvoiced frame (a multi-space distribution).
/// </summary>
internal sealed class Moments(int dimensions)
{
    private readonly double[] sums = new double[2 * dimensions];

    public int Dimensions => dimensions;

    public double Count { get; private set; }

    public double Missing { get; private set; }

    public double Total => Count + Missing;

    public static Moments Sum(IEnumerable<Moments> parts, int dimensions)
    {
        var total = new Moments(dimensions);
        foreach (var part in parts)
            total.Add(part);
        return total;
    }

    public void Add(ReadOnlySpan<float> observation, double weight = 1)
    {
        Count += weight;
        for (var d = 0; d < observation.Length; d++)
        {
            var weighted = weight * observation[d];
            sums[d] += weighted;
            sums[dimensions + d] += weighted * observation[d];
        }
    }

    public void AddMissing() => Missing++;

    public void Add(Moments other, double weight = 1)
    {
        Count += weight * other.Count;
        Missing += weight * other.Missing;
        TensorPrimitives.MultiplyAdd<double>(other.sums, weight, sums, sums);
    }

    public void Clear()
    {
        Count = Missing = 0;
        Array.Clear(sums);
    }

    public float[] Mean() => [.. Enumerable.Range(0, dimensions).Select(d => (float)MeanOf(d))];

    /// <summary>The variances, scaled: a small share of all the data's makes a floor for a part's.</summary>
    public float[] Variance(float scale = 1) =>
        [.. Enumerable.Range(0, dimensions).Select(d => Math.Max(scale * (float)VarianceOf(d), 1e-12f))];

    public Gaussian ToGaussian(float weight, float[] varianceFloor) =>
        new(weight, Mean(), [.. Variance().Zip(varianceFloor, Math.Max)]);

    /// <summary>The log-likelihood of the observations under the distribution fitted to them.</summary>
    public double LogLikelihood(float[] varianceFloor)
    {
        const double Least = 1e-6;
        var spaces = Count > Least && Missing > Least ? Count * Math.Log(Count / Total) + Missing * Math.Log(Missing / Total) : 0;
        if (Count <= Least)
            return spaces;

        // Logarithms are slow, so the variances are multiplied up in runs too short to overflow.
        var (logVolume, product) = (0.0, 1.0);
        for (var d = 0; d < dimensions; d++)
        {
            product *= Math.Tau * Math.E * Math.Max(VarianceOf(d), varianceFloor[d]);
            if (d % 16 == 15)
                (logVolume, product) = (logVolume + Math.Log(product), 1);
        }

        return spaces - 0.5 * Count * (logVolume + Math.Log(product));
    }

    private double MeanOf(int d) => Count > 0 ? sums[d] / Count : 0;

    private double VarianceOf(int d) => Count > 0 ? sums[dimensions + d] / Count - MeanOf(d) * MeanOf(d) : 0;
}
