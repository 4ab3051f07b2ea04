namespace Readback.Modeling;

/// <summary>The cross-entropy of a network's last output, which is a voice activity detector.</summary>
internal sealed class GateLoss(int steps) : ISequenceLoss
{
    /// <summary>Returns one step's loss, and its slope.</summary>
    public static (double Loss, float Slope) Of(float logOdds, ReadOnlySpan<int> labels)
    {
        var speech = 1 - (float)labels.Count(SenoneTree.Silence) / labels.Length;
        var gate = Math.Clamp(1 / (1 + MathF.Exp(-logOdds)), 1e-6f, 1 - 1e-6f);
        return (-speech * Math.Log(gate) - (1 - speech) * Math.Log(1 - gate), gate - speech);
    }

    public Losses Differentiate(Matrix outputs, IReadOnlyList<int[]> labels)
    {
        var sum = 0.0;
        for (var row = 0; row < outputs.Rows; row++)
        {
            var frame = (row % steps - CausalNetwork.DelaySteps) * NetworkInput.FramesPerStep;
            var output = outputs.Row(row);
            var (loss, slope) = frame < 0
                ? default
                : Of(output[^1], labels[row / steps].AsSpan(frame, NetworkInput.FramesPerStep));
            output.Clear();
            output[^1] = slope;
            sum += loss;
        }

        return new Losses(0, 0, sum / (labels.Count * (steps - CausalNetwork.DelaySteps)));
    }
}
