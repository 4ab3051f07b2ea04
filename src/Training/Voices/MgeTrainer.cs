using System.Numerics.Tensors;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Minimum generation error (MGE) training (Wu and Wang 2006): moves the spectrum's means and variances, phrase by phrase, down
/// the gradient of the squared distance between what is generated and what was said.
/// </summary>
internal sealed class MgeTrainer
{
    private const int Iterations = 20;
    private const int Dimensions = VocoderFrame.LogPower + 1;

    /// <summary>At first, about this share of a leaf's mean error is undone in one pass over the data.</summary>
    private const float MeanStep = 0.25f;
    private const float VarianceStep = 0.4f;
    private const float MaxVarianceChange = 0.02f;

    private readonly ClusteredStream model;
    private readonly float[] leafFrames;
    private readonly float[][] startingVariances;

    private MgeTrainer(ClusteredStream start, IReadOnlyList<RecordedPhrase> phrases)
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

    public static ClusteredStream Train(ClusteredStream spectrum, IReadOnlyList<RecordedPhrase> phrases, TrainingMonitor monitor)
    {
        var trainer = new MgeTrainer(spectrum, phrases);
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
    private void Descend(RecordedPhrase phrase, float learningRate)
    {
        var states = phrase.States().ToList();
        var targets = states.ConvertAll(state => new StatePdf(state.End - state.Start));
        foreach (var (state, target) in states.Zip(targets))
            target.Set(VocoderFrame.Spectrum, model.Leaves[LeafOf(state)]);
        var solver = new MlpgSolver(targets);
        var generated = new ParameterTrack(solver.Trajectory, VocoderFrame.Width);
        var errors = new ParameterTrack(new float[solver.Trajectory.Length], VocoderFrame.Width);
        TensorPrimitives.Subtract<float>(generated.Values, phrase.VocoderFrames.Values, errors.Values);
        solver.Solve(errors.Values);

        Span<float> error = stackalloc float[StatePdf.Windows * Dimensions];
        Span<float> value = stackalloc float[error.Length];
        Span<float> meanGradient = stackalloc float[error.Length];
        Span<float> precisionGradient = stackalloc float[error.Length];
        foreach (var state in states)
        {
            var leaf = LeafOf(state);
            meanGradient.Clear();
            precisionGradient.Clear();
            for (var t = Math.Max(1, state.Start); t < Math.Min(state.End, solver.Frames - 1); t++)
            {
                errors.Observe(t, VocoderFrame.Spectrum, error);
                generated.Observe(t, VocoderFrame.Spectrum, value);
                TensorPrimitives.Add<float>(meanGradient, error, meanGradient);
                TensorPrimitives.Subtract<float>(model.Leaves[leaf].Mean, value, value);
                TensorPrimitives.MultiplyAdd<float>(error, value, precisionGradient, precisionGradient);
            }

            Update(leaf, meanGradient, precisionGradient, learningRate / leafFrames[leaf]);
        }
    }

    /// <summary>Each step is scaled by the variances, so that it means the same for an LSP, its Δ and the power.</summary>
    private void Update(int leaf, Span<float> meanGradient, Span<float> precisionGradient, float learningRate)
    {
        var (_, mean, variance) = model.Leaves[leaf];
        var start = startingVariances[leaf];
        for (var window = 0; window < StatePdf.Windows; window++)
        {
            for (int d = 0, i = window * Dimensions; d < Dimensions; d++, i++)
            {
                var step = learningRate / (variance[i] * start[d]);
                mean[i] -= MeanStep * step * start[i] * meanGradient[i];
                var change = float.ClampNative(
                    VarianceStep * step * precisionGradient[i], -MaxVarianceChange, MaxVarianceChange);
                variance[i] = float.ClampNative(variance[i] * (1 + change), start[i] / 4, start[i] * 4);
            }
        }
    }
}
