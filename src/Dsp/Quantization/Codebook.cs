using MathNet.Numerics.Distributions;

namespace Readback.Dsp;

/// <summary>The Lloyd-Max quantiser of a standard Gaussian: the hidden codebook of Wan and Lee 2006, section 2.1.</summary>
internal sealed class Codebook
{
    private const double Tolerance = 1e-7;

    /// <summary>Stands in for infinity: no probability that a double can hold lies beyond it.</summary>
    private const double Far = 40;

    private readonly float[] upperShares;

    public Codebook(int cells)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 2);
        var edges = Enumerable.Range(0, cells + 1)
            .Select(i => Math.Clamp(Normal.InvCDF(0, 1, (double)i / cells), -Far, Far))
            .ToArray();
        for (var moved = 1.0; moved > Tolerance;)
        {
            moved = 0;
            for (var i = 1; i < cells; i++)
            {
                var midpoint = (Centroid(edges[i - 1], edges[i]) + Centroid(edges[i], edges[i + 1])) / 2;
                moved = Math.Max(moved, Math.Abs(midpoint - edges[i]));
                edges[i] = midpoint;
            }
        }

        Thresholds = [.. edges[1..^1].Select(edge => (float)edge)];
        Levels = [.. edges.Zip(edges[1..], (low, high) => (float)Centroid(low, high))];
        Variances = [.. edges.Zip(edges[1..], (low, high) => (float)Variance(low, high))];
        upperShares = [.. edges[1..].Select(edge => (float)Normal.CDF(0, 1, edge))];
    }

    public static Codebook EightCells { get; } = new(8);

    public float[] Thresholds { get; }

    public float[] Levels { get; }

    /// <summary>The mean squared quantisation error within each cell (eq. 5, in closed form).</summary>
    public float[] Variances { get; }

    /// <summary>The cell of a value that has this share of the histogram below it (eq. 1).</summary>
    public byte CellAt(float share)
    {
        var cell = 0;
        for (var i = 0; i < upperShares.Length - 1; i++)
            cell += share > upperShares[i] ? 1 : 0;
        return (byte)cell;
    }

    private static double Density(double x) => Normal.PDF(0, 1, x);

    private static double Mass(double low, double high) => Normal.CDF(0, 1, high) - Normal.CDF(0, 1, low);

    private static double Centroid(double low, double high) => (Density(low) - Density(high)) / Mass(low, high);

    private static double Variance(double low, double high) =>
        1 + (low * Density(low) - high * Density(high)) / Mass(low, high) - Math.Pow(Centroid(low, high), 2);
}
