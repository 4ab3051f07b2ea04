using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// The exponential moving average of a network's weights in training (Polyak averaging), and the best that it has been. The
/// average is free of the noise of the last few batches, so it is fit to test and to ship while the learning rate is still high.
/// </summary>
internal sealed class AveragedWeights(NetworkWeights weights, NetworkShape shape)
{
    /// <summary>The average spans about this share of the updates so far, and at most so many.</summary>
    private const float SpanShare = 0.05f, MaxSpan = 1500;

    private readonly NetworkWeights average = NetworkWeights.Random(shape, new Random(0));
    private double leastError = double.PositiveInfinity;
    private CausalNetwork? best;

    public CausalNetwork Latest => average.Quantize();

    /// <summary>The one that was offered with the least error, or else the latest.</summary>
    public CausalNetwork Best => best ?? Latest;

    /// <param name="update">How many updates came before the one that was just made.</param>
    public void Follow(int update)
    {
        var rate = 1 / Math.Clamp(SpanShare * update, 1, MaxSpan);
        foreach (var (mean, latest) in average.All.Zip(weights.All))
            TensorPrimitives.Lerp<float>(mean.Values, latest.Values, rate, mean.Values);
    }

    public void Offer(CausalNetwork network, double error)
    {
        if (error <= leastError)
            (best, leastError) = (network, error);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteEach(average.All, matrix => writer.WriteArray(matrix.Values));
        writer.Write(leastError);
        best?.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        foreach (var (stored, matrix) in reader.ReadEach(BinaryArrays.ReadArray<float>).Zip(average.All))
            stored.CopyTo(matrix.Values, 0);
        leastError = reader.ReadDouble();
        best = double.IsFinite(leastError) ? CausalNetwork.Read(reader) : null;
    }
}
