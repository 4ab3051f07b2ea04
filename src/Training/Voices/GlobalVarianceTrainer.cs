using MathNet.Numerics.LinearAlgebra;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Fits a <see cref="GlobalVariance"/>: the map that gives generated frames the covariance of real ones while moving them
/// least, G^-½ (G^½ R G^½)^½ G^-½, within bounds.
/// </summary>
internal static class GlobalVarianceTrainer
{
    /// <summary>
    /// A direction in which the models hardly move is mostly the analysis's own noise, and is not worth restoring.
    /// </summary>
    private const double MaxFactor = 1.4;
    private const int MaxPhrases = 150;

    public static GlobalVariance Train(ParametricModels models, IReadOnlyList<RecordedPhrase> phrases)
    {
        List<float[]> generated = [], real = [];
        foreach (var phrase in phrases.Where((_, i) => i % (1 + phrases.Count / MaxPhrases) == 0))
        {
            var draft = phrase.DraftBy(models);
            foreach (var frame in models.Finish(draft))
            {
                generated.Add(draft.Frames[frame][VocoderFrame.Lsp].ToArray());
                real.Add(phrase.VocoderFrames[frame][VocoderFrame.Lsp].ToArray());
            }
        }

        return Fit(generated, real);
    }

    public static GlobalVariance Fit(IReadOnlyList<float[]> generated, IReadOnlyList<float[]> real)
    {
        var (mean, covariance) = MomentsOf(generated);
        var (root, inverseRoot) = (Map(covariance, Math.Sqrt), Map(covariance, value => 1 / Math.Sqrt(value)));
        var transport = inverseRoot * Map(root * MomentsOf(real).Covariance * root, Math.Sqrt) * inverseRoot;
        var bounded = Map(transport, factor => Math.Clamp(factor, 1, MaxFactor));
        return new GlobalVariance(mean.ToSingle().ToArray(), bounded.ToSingle().ToRowMajorArray());
    }

    private static (Vector<double> Mean, Matrix<double> Covariance) MomentsOf(IReadOnlyList<float[]> frames)
    {
        const double MinVariance = 1e-8;
        var rows = Matrix<double>.Build.Dense(frames.Count, frames[0].Length, (t, d) => frames[t][d]);
        var mean = rows.ColumnSums() / frames.Count;
        var floor = Matrix<double>.Build.DenseDiagonal(mean.Count, MinVariance);
        return (mean, rows.TransposeThisAndMultiply(rows) / frames.Count - mean.OuterProduct(mean) + floor);
    }

    /// <summary>Applies a function to the eigenvalues of a symmetric matrix.</summary>
    private static Matrix<double> Map(Matrix<double> matrix, Func<double, double> function)
    {
        var evd = matrix.Evd(Symmetricity.Symmetric);
        var values = Matrix<double>.Build.DiagonalOfDiagonalVector(evd.D.Diagonal().Map(value => function(Math.Abs(value))));
        return (evd.EigenVectors * values).TransposeAndMultiply(evd.EigenVectors);
    }
}
