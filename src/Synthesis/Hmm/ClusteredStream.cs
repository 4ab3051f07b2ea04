using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// One stream of the HMMs (spectrum, log F0, aperiodicity or duration), with its states tied by a decision tree. For log F0
/// it is a multi-space distribution (MSD), and a Gaussian's weight is the probability of voicing.
/// </summary>
internal sealed record ClusteredStream(ContextTree Tree, Gaussian[] Leaves)
{
    public const int StatesPerPhone = 5;

    public static ClusteredStream Read(BinaryReader reader) => new(ContextTree.Read(reader), reader.ReadEach(Gaussian.Read));

    /// <param name="state">0 in a model of whole phones.</param>
    public Gaussian For(FullContextLabel context, int state = 0) => Leaves[Tree.LeafOf(state, context.Features)];

    /// <summary>Some of the means, averaged over all the leaves.</summary>
    public float[] GlobalMean(Range values)
    {
        var mean = new float[Leaves[0].Mean.AsSpan(values).Length];
        foreach (var leaf in Leaves)
            TensorPrimitives.MultiplyAdd<float>(leaf.Mean.AsSpan(values), 1f / Leaves.Length, mean, mean);
        return mean;
    }

    public void Write(BinaryWriter writer)
    {
        Tree.Write(writer);
        writer.WriteEach(Leaves, leaf => leaf.Write(writer));
    }
}
