using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// The symmetric Kullback-Leibler divergence between every two leaves of one state's tree (Ling et al. 2007, eq. 12).
/// </summary>
/// <remarks>A leaf's row is worked out when it is first asked for.</remarks>
internal sealed class KldTable(ClusteredStream model)
{
    private const float MinVoicing = 0.01f;

    private readonly float[]?[] rows = new float[model.Leaves.Length][];

    /// <summary>
    /// For pitch, it is the divergence of the voicing probabilities plus that of the Gaussians, weighted by how voiced both are.
    /// </summary>
    public static float Between(Gaussian a, Gaussian b)
    {
        var sum = 0f;
        for (var d = 0; d < a.Mean.Length; d++)
        {
            var square = (a.Mean[d] - b.Mean[d]) * (a.Mean[d] - b.Mean[d]);
            sum += (a.Variance[d] + square) / b.Variance[d] + (b.Variance[d] + square) / a.Variance[d] - 2;
        }

        var (p, q) = (Math.Clamp(a.Weight, MinVoicing, 1 - MinVoicing), Math.Clamp(b.Weight, MinVoicing, 1 - MinVoicing));
        return Math.Min(a.Weight, b.Weight) * sum / 2 + (p - q) * MathF.Log(p * (1 - q) / (q * (1 - p)));
    }

    /// <summary>The divergences of a context's leaf from the leaves of its tree, and the number of the first of those.</summary>
    public (float[] Row, int FirstLeaf) For(FullContextLabel context, int state)
    {
        var (leaf, tree) = (model.Tree.LeafOf(state, context.Features), model.Tree.LeavesOf(state));
        var row = rows[leaf] ??= Array.ConvertAll(model.Leaves[tree], other => Between(model.Leaves[leaf], other));
        return (row, tree.Start.Value);
    }
}
