using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// A Gaussian for every context, through a tree. A Gaussian's weight is the share of its frames that had a value, which
/// for pitch is how likely it is to be voiced.
/// </summary>
internal sealed record ClusteredModel(ContextTree Tree, Gaussian[] Leaves)
{
    public const int StatesPerPhone = 5;

    public static ClusteredModel Read(BinaryReader reader) => new(ContextTree.Read(reader), reader.ReadEach(Gaussian.Read));

    /// <param name="state">0 in a model of whole phones.</param>
    public Gaussian For(PhoneContext context, int state = 0) => Leaves[Tree.LeafOf(state, context.Features)];

    /// <summary>Some of the means, averaged over all the leaves.</summary>
    public float[] UsualMeans(Range values)
    {
        var usual = new float[Leaves[0].Mean.AsSpan(values).Length];
        foreach (var leaf in Leaves)
            TensorPrimitives.MultiplyAdd<float>(leaf.Mean.AsSpan(values), 1f / Leaves.Length, usual, usual);
        return usual;
    }

    public void Write(BinaryWriter writer)
    {
        Tree.Write(writer);
        writer.WriteEach(Leaves, leaf => leaf.Write(writer));
    }
}
