using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// The training objective: lattice-free maximum mutual information (Povey et al. 2016; Kaldi's chain models) with cross-entropy
/// regularisation, and the cross-entropy of the speech gate, which is a voice activity detector.
/// </summary>
internal sealed class LatticeFreeMmi : ISequenceLoss
{
    private const int FramesPerStep = NetworkInput.FramesPerStep;
    private const float GateWeight = 0.15f;

    private readonly int senones;
    private readonly int steps;
    private readonly float crossEntropyWeight;
    private readonly float[] logPriors;
    private readonly DenominatorGraph denominator;
    private readonly NumeratorGraph numerator;
    private readonly Vector<float>[] likelihoods;
    private readonly Vector<float>[] denominatorOccupancies;
    private readonly float[] scratch;

    /// <param name="steps">
    /// The length of a sequence, the first <see cref="CausalNetwork.DelaySteps"/> of which score nothing.
    /// </param>
    /// <param name="crossEntropyWeight">How much each step's cross-entropy counts.</param>
    public LatticeFreeMmi(SenoneBigram bigram, NetworkShape shape, int steps, float crossEntropyWeight = 0.15f)
    {
        this.crossEntropyWeight = crossEntropyWeight;
        senones = shape.Senones;
        this.steps = steps;
        logPriors = [.. bigram.Priors.Select(share => MathF.Log(share))];
        denominator = new DenominatorGraph(bigram, ScoredSteps);
        numerator = new NumeratorGraph(bigram);
        likelihoods = new Vector<float>[ScoredSteps * senones];
        denominatorOccupancies = new Vector<float>[likelihoods.Length];
        scratch = new float[shape.Outputs];
    }

    /// <summary>How many sequences make a batch: one for each vector lane.</summary>
    public static int Sequences => Vector<float>.Count;

    private int ScoredSteps => steps - CausalNetwork.DelaySteps;

    public Losses Differentiate(Matrix outputs, IReadOnlyList<int[]> labels)
    {
        for (var step = 0; step < ScoredSteps; step++)
        {
            for (var lane = 0; lane < Sequences; lane++)
                ScatterLikelihoods(Row(outputs, lane, step), lane, step);
        }

        var denominatorScores = denominator.ForwardBackward(likelihoods, denominatorOccupancies);
        var losses = default(Losses);
        for (var step = 0; step < ScoredSteps; step++)
        {
            for (var lane = 0; lane < Sequences; lane++)
                losses += WriteDenominatorGradient(
                    Row(outputs, lane, step), lane, step, labels[lane].AsSpan(step * FramesPerStep, FramesPerStep));
        }

        for (var lane = 0; lane < Sequences; lane++)
        {
            var numeratorScore = numerator.ForwardBackward(
                labels[lane].AsSpan(0, ScoredSteps * FramesPerStep),
                lane,
                likelihoods,
                (step, senone, frames) => Row(outputs, lane, step)[senone] -=
                    frames * (CausalNetwork.AcousticScale + crossEntropyWeight / FramesPerStep));
            losses += new Losses(denominatorScores[lane] - numeratorScore, 0, 0);
            outputs.Values.AsSpan(lane * steps * outputs.Columns, CausalNetwork.DelaySteps * outputs.Columns).Clear();
        }

        return losses / (Sequences * ScoredSteps);
    }

    private Span<float> Row(Matrix outputs, int lane, int step) => outputs.Row(lane * steps + step + CausalNetwork.DelaySteps);

    /// <summary>
    /// Turns the first <see cref="senones"/> values of the scratch row into exponentials, the greatest being 1.
    /// </summary>
    private Span<float> Exponentiate()
    {
        scratch.AsSpan(senones).Fill(scratch[0]);
        var largest = new Vector<float>(float.MinValue);
        foreach (var values in scratch.AsVectors())
            largest = Vector.MaxNative(largest, values);
        largest = new Vector<float>(largest.Largest());
        foreach (ref var values in scratch.AsVectors())
            values = Vectors.Exp(values - largest);
        return scratch.AsSpan(0, senones);
    }

    private void ScatterLikelihoods(Span<float> output, int lane, int step)
    {
        TensorPrimitives.Multiply<float>(output, CausalNetwork.AcousticScale, scratch);
        var likelihood = Exponentiate();
        var lanes = likelihoods.AsSpan(step * senones, senones).AsFloats();
        for (var s = 0; s < likelihood.Length; s++)
            lanes[s * Sequences + lane] = likelihood[s];
    }

    private Losses WriteDenominatorGradient(Span<float> output, int lane, int step, ReadOnlySpan<int> labels)
    {
        TensorPrimitives.Add<float>(output[..senones], logPriors, scratch);
        var posterior = Exponentiate();
        var total = TensorPrimitives.Sum<float>(posterior);
        var gate = GateLoss.Of(output[^1], labels);

        var occupancy = denominatorOccupancies.AsSpan(step * senones, senones).AsFloats();
        var posteriorWeight = crossEntropyWeight / total;
        for (var s = 0; s < posterior.Length; s++)
            output[s] = CausalNetwork.AcousticScale * occupancy[s * Sequences + lane] + posteriorWeight * posterior[s];
        output[senones..].Clear();
        output[^1] = GateWeight * gate.Slope;
        return new Losses(0, -Math.Log(posterior[labels[1]] / total), gate.Loss);
    }
}
