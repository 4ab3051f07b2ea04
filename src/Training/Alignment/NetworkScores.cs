using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>A network's log-likelihoods for every frame of one recording.</summary>
internal sealed class NetworkScores
{
    private const int FramesPerStep = NetworkInput.FramesPerStep;

    /// <summary>A causal network gains by waiting, and its training lets it: it marks a sound about this late.</summary>
    private const int LagFrames = 2;

    private readonly Matrix outputs;

    public NetworkScores(CausalNetwork network, float[] samples)
    {
        Frames = Timing.FramesIn(samples.Length);
        var steps = StepOf(Frames) + 1;
        var padded = new float[steps * FramesPerStep * Timing.FrameShift + Timing.FrameLength];
        samples.CopyTo(padded, 0);

        var inputs = new Matrix(steps, NetworkInput.Size);
        NetworkInput.Write(new MelAnalyzer(MelFilterBank.Standard).Analyze(padded), inputs.Values);
        outputs = new Matrix(steps, network.Head.Outputs);
        var stream = new NetworkStream(network with { IsCoarse = true });
        for (var step = 0; step < steps; step++)
            stream.Step(inputs.Row(step), outputs.Row(step));
    }

    public int Frames { get; }

    /// <summary>Indexed by senone, and not yet weighted by the acoustic scale.</summary>
    public ReadOnlySpan<float> At(int frame) => outputs.Row(StepOf(frame));

    /// <summary>The probability that a frame belongs to one of some senones, by Bayes' rule.</summary>
    public float Posterior(int frame, Range senones, float[] priors)
    {
        Span<float> joint = stackalloc float[priors.Length];
        var scores = At(frame)[..priors.Length];
        TensorPrimitives.Subtract(scores, TensorPrimitives.Max(scores), joint);
        TensorPrimitives.Exp<float>(joint, joint);
        TensorPrimitives.Multiply<float>(joint, priors, joint);
        return TensorPrimitives.Sum<float>(joint[senones]) / TensorPrimitives.Sum<float>(joint);
    }

    private static int StepOf(int frame) => (frame + LagFrames) / FramesPerStep + CausalNetwork.DelaySteps;
}
