using MathNet.Numerics.LinearAlgebra;

namespace Readback.Tests;

public class GenerationTests
{
    [Fact]
    public void Mlpg_solves_the_weighted_least_squares_problem() => ForSeeds(5, random =>
    {
        var gaussians = Enumerable.Range(0, 4)
            .Select(
                _ => new Gaussian(1, Noise(3, random.Next(), 1), [.. Enumerable.Range(0, 3).Select(_ => random.Between(0.1, 2))]))
            .ToList();
        var targets = gaussians.ConvertAll(_ => new StatePdf(3));
        foreach (var (target, gaussian) in targets.Zip(gaussians))
            target.Set(VocoderFrame.Pitch, gaussian);

        double[][] windows = [[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]];
        var rows = (from t in Enumerable.Range(0, 12)
                    from w in Enumerable.Range(0, t is 0 or 11 ? 1 : 3)
                    select (t, w, Weight: 1 / Math.Sqrt(gaussians[t / 3].Variance[w]))).ToList();
        var design = Matrix<double>.Build.Dense(
            rows.Count, 12, (r, c) => rows[r].Weight * windows[rows[r].w].ElementAtOrDefault(c - rows[r].t + 1));
        var expected = design.QR()
            .Solve(Vector<double>.Build.Dense(rows.Count, r => rows[r].Weight * gaussians[rows[r].t / 3].Mean[rows[r].w]));
        AssertClose(
            expected.Select(value => (float)value),
            new MlpgSolver(targets).Trajectory.Chunk(VocoderFrame.Width).Select(frame => frame[VocoderFrame.LogF0]),
            1e-4f);
    });

    [Fact]
    public void The_postfilter_draws_close_lsps_closer_and_keeps_them_in_order()
    {
        float[] lsp = [0.2f, 0.5f, 0.6f, 1.0f, 0.9f, 3.2f];
        LspPostfilter.Apply(lsp, 0.3f);
        Assert.InRange(lsp[2] - lsp[1], 0.01f, 0.09f);
        Assert.Equal(lsp.Order(), lsp);
        Assert.InRange(lsp[^1], 0, MathF.PI);
    }

    [Fact]
    public void The_kl_divergence_of_two_gaussians_is_the_closed_form() =>
        Assert.Equal(
            0.5 * (2.0 / 4 + 5.0 / 1) - 1, KldTable.Between(new Gaussian(1, [0], [1]), new Gaussian(1, [1], [4])), 1e-6);

    [Fact]
    public void Text_past_the_limit_is_refused() =>
        Assert.Contains(
            "1 million", Assert.Throws<ReadbackException>(() => new Synthesizer().Open(new string('a', 1_000_001))).Message);
}
