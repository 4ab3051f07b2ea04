using MathNet.Numerics.LinearAlgebra;

namespace Readback.Benchmarks;

/// <summary>
/// Gaussians whose means and variances are quadratics of the recording's SNR (the survey's eq. 5.38), by least squares.
/// </summary>
internal sealed class PolynomialGaussians
{
    private const int Terms = 3;
    private const int Dimensions = DeltaFilter.Dimensions;

    /// <summary>How many frames hold each coefficient to the pooled Gaussian's.</summary>
    private const double Ridge = 10;

    private readonly GaussianMixture[] pooled;

    /// <summary>
    /// For each senone and Gaussian, a row for each power: the mean's change, and the variance's change as a share.
    /// </summary>
    private readonly Matrix<double>[][] means, variances;

    public PolynomialGaussians(GaussianMixture[] pooled, IReadOnlyList<StereoPair> pairs)
    {
        this.pooled = pooled;
        means = Fit(pairs, (senone, i, _, frame, d) => frame[d] - pooled[senone].Components[i].Mean[d]);
        variances = Fit(pairs, (senone, i, u, frame, d) =>
        {
            var (_, mean, variance) = pooled[senone].Components[i];
            return Math.Pow(frame[d] - mean[d] - At(means[senone][i], u, d), 2) / variance[d] - 1;
        });
    }

    public IEnumerable<ISenoneScorer> Decode(Spectra speech)
    {
        return SmallTask.Scorers([.. pooled.Select(Instantiate)], Spectra.Features(speech.Cepstra));

        GaussianMixture Instantiate(GaussianMixture mixture, int senone) => new([.. mixture.Components.Select((one, i) => one with
        {
            Mean = [.. one.Mean.Select((mean, d) => mean + At(means[senone][i], speech.Snr, d))],
            Variance =
            [
                .. one.Variance.Select((variance, d) => variance * Math.Max(0.4f, 1 + At(variances[senone][i], speech.Snr, d))),
            ],
        })]);
    }

    private static float At(Matrix<double> polynomials, float u, int d) =>
        (float)(polynomials[0, d] + u * (polynomials[1, d] + u * polynomials[2, d]));

    /// <param name="target">Takes a senone, a Gaussian, the SNR, a frame and a dimension.</param>
    private Matrix<double>[][] Fit(IReadOnlyList<StereoPair> pairs, Func<int, int, float, float[], int, double> target)
    {
        var sums = Array.ConvertAll(pooled, mixture => Array.ConvertAll(mixture.Components, _ =>
            (Gram: Matrix<double>.Build.DenseDiagonal(Terms, Ridge), Targets: new double[Terms, Dimensions])));
        foreach (var pair in pairs)
        {
            var u = pair.Noisy.Snr;
            var powers = Vector<double>.Build.Dense([1, u, u * u]);
            var outer = powers.OuterProduct(powers);
            EnvironmentCombination.Visit(pooled, pair.Features, pair.Senones, (senone, i, frame, share) =>
            {
                var (gram, targets) = sums[senone][i];
                gram.Add(outer * share, gram);
                for (var d = 0; d < Dimensions; d++)
                {
                    var value = share * target(senone, i, u, frame, d);
                    for (var term = 0; term < Terms; term++)
                        targets[term, d] += value * powers[term];
                }
            });
        }

        return Array.ConvertAll(sums, senone =>
            Array.ConvertAll(senone, sum => sum.Gram.Solve(Matrix<double>.Build.DenseOfArray(sum.Targets))));
    }
}
