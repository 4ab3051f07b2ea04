using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>A vector quantiser, trained by k-means.</summary>
internal sealed class Codewords
{
    private const int Passes = 12;
    private const int PointsPerCell = 200;

    public Codewords(IReadOnlyList<float[]> points, int count)
    {
        var random = new Random(count);
        float[][] sample = [.. Enumerable.Range(0, PointsPerCell * count).Select(_ => random.Pick(points))];
        Means = sample[..count];
        for (var pass = 0; pass < Passes; pass++)
        {
            var cells = Array.ConvertAll(Means, mean => new Moments(mean.Length));
            foreach (var point in sample)
                cells[Nearest(point)].Add(point);
            Means = Array.ConvertAll(cells, cell => cell.Count > 0 ? cell.Mean() : random.Pick(sample));
        }
    }

    public float[][] Means { get; }

    public int Nearest(ReadOnlySpan<float> point)
    {
        var (nearest, least) = (0, float.MaxValue);
        for (var i = 0; i < Means.Length; i++)
        {
            if (TensorPrimitives.Distance(point, Means[i]) is var distance && distance < least)
                (nearest, least) = (i, distance);
        }

        return nearest;
    }
}
