using System.Numerics.Tensors;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Minimum generation error training (Wu and Wang 2006): moves the spectrum's means and variances, phrase by phrase, down
/// the gradient of the squared distance between what is generated and what was said.
/// </summary>
internal sealed class GenerationErrorTrainer
{
    private const int Iterations = 20;
    private const int Dimensions = VocoderFrame.LogPower + 1;

    /// <summary>At first, about this share of a leaf's mean error is undone in one pass over the data.</summary>
    private const float MeanStep = 0.25f;
    private const float VarianceStep = 0.4f;
    private const float MaxVarianceChange = 0.02f;

    private readonly ClusteredModel model;
    private readonly float[] leafFrames;
    private readonly float[][] startingVariances;

    private GenerationErrorTrainer(ClusteredModel start, IReadOnlyList<RecordedPhrase> phrases)
    {
        model = start with
        {
            Leaves = [.. start.Leaves.Select(leaf => new Gaussian(leaf.Weight, [.. leaf.Mean], [.. leaf.Variance]))],
        };
        startingVariances = [.. start.Leaves.Select(leaf => leaf.Variance)];
        leafFrames = new float[model.Leaves.Length];
        foreach (var state in phrases.SelectMany(phrase => phrase.States()))
            leafFrames[LeafOf(state)] += state.End - state.Start;
    }

    public static ClusteredModel Train(ClusteredModel spectrum, IReadOnlyList<RecordedPhrase> phrases, TrainingMonitor monitor)
    {
        var trainer = new GenerationErrorTrainer(spectrum, phrases);
        var random = new Random(0);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            foreach (var phrase in phrases.OrderBy(_ => random.Next()))
                trainer.Descend(phrase, 1 - (float)iteration / Iterations);
            monitor.Report("Lessening the generation error", (iteration + 1.0) / Iterations);
        }

        return trainer.model;
    }

    private int LeafOf(RecordedState state) => model.Tree.LeafOf(state.State, state.Phone.Features);

    /// <summary>
    /// With g = (WᵀPW)⁻¹(c − natural), the gradient is PWg for the means and PWg·(μ − Wc) for the log precisions.
    /// </summary>
    private void Descend(RecordedPhrase phrase, float pace)
    {
        var states = phrase.States().ToList();
        var targets = states.ConvertAll(state => new StateTarget(state.End - state.Start));
        foreach (var (state, target) in states.Zip(targets))
            target.Set(VocoderFrame.Spectrum, model.Leaves[LeafOf(state)]);
        var solver = new TrajectorySolver(targets);
        var generated = new Track(solver.Trajectory, VocoderFrame.Width);
        var pulls = new Track(new float[solver.Trajectory.Length], VocoderFrame.Width);
        TensorPrimitives.Subtract<float>(generated.Values, phrase.VocoderFrames.Values, pulls.Values);
        solver.Solve(pulls.Values);

        Span<float> pull = stackalloc float[StateTarget.Windows * Dimensions];
        Span<float> value = stackalloc float[pull.Length];
        Span<float> meanSlopes = stackalloc float[pull.Length];
        Span<float> precisionSlopes = stackalloc float[pull.Length];
        foreach (var state in states)
        {
            var leaf = LeafOf(state);
            meanSlopes.Clear();
            precisionSlopes.Clear();
            for (var t = Math.Max(1, state.Start); t < Math.Min(state.End, solver.Frames - 1); t++)
            {
                pulls.Observe(t, VocoderFrame.Spectrum, pull);
                generated.Observe(t, VocoderFrame.Spectrum, value);
                TensorPrimitives.Add<float>(meanSlopes, pull, meanSlopes);
                TensorPrimitives.Subtract<float>(model.Leaves[leaf].Mean, value, value);
                TensorPrimitives.MultiplyAdd<float>(pull, value, precisionSlopes, precisionSlopes);
            }

            Update(leaf, meanSlopes, precisionSlopes, pace / leafFrames[leaf]);
        }
    }

    /// <summary>Each step is scaled by the variances, so that it means the same for a line, its Δ and the power.</summary>
    private void Update(int leaf, Span<float> meanSlopes, Span<float> precisionSlopes, float pace)
    {
        var (_, mean, variance) = model.Leaves[leaf];
        var start = startingVariances[leaf];
        for (var window = 0; window < StateTarget.Windows; window++)
        {
            for (int d = 0, i = window * Dimensions; d < Dimensions; d++, i++)
            {
                var step = pace / (variance[i] * start[d]);
                mean[i] -= MeanStep * step * start[i] * meanSlopes[i];
                var change = float.ClampNative(
                    VarianceStep * step * precisionSlopes[i], -MaxVarianceChange, MaxVarianceChange);
                variance[i] = float.ClampNative(variance[i] * (1 + change), start[i] / 4, start[i] * 4);
            }
        }
    }
}
