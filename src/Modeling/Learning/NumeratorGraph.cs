using System.Numerics;

namespace Readback.Modeling;

/// <summary>
/// The numerator of lattice-free MMI: forward-backward over the labelled senones in their order, each with a tolerance to
/// come a little early or late, since the labels' timing is only the old model's opinion.
/// </summary>
internal sealed class NumeratorGraph(SenoneBigram bigram)
{
    private const int FramesPerStep = NetworkInput.FramesPerStep;
    private const int EarlyFrames = 2;
    private const int LateFrames = 5;

    /// <summary>How many runs can be within reach of one frame.</summary>
    private const int Reach = EarlyFrames + LateFrames + 1;

    /// <summary>What the pruned bigram's missing transitions count as.</summary>
    private const float RareTransition = 1e-5f;

    private readonly Dictionary<(int, int), float> transitions = bigram.Transitions.ToDictionary(
        step => (step.From, step.To), step => step.Probability);

    /// <summary>Like <see cref="DenominatorGraph.ForwardBackward"/>, for one lane.</summary>
    public double ForwardBackward(
        ReadOnlySpan<int> labels, int lane, Vector<float>[] likelihoods, Action<int, int, float> addOccupancy)
    {
        var (senones, runOfFrame) = Runs(labels);
        double[] entries =
        [
            .. senones.Select(
                (senone, run) => run == 0 ? 1.0 : transitions.GetValueOrDefault((senones[run - 1], senone), RareTransition)),
        ];
        var frames = labels.Length;
        var forward = new double[frames, Reach];
        var scales = new double[frames];
        for (var t = 0; t < frames; t++)
        {
            for (var run = First(t); run <= Last(t); run++)
            {
                var arriving = t == 0
                    ? (run == 0 ? 1 : 0)
                    : At(forward, t - 1, run) * SelfLoops(run) + At(forward, t - 1, run - 1) * entries[run];
                scales[t] += forward[t, run - First(t)] = arriving * Likelihood(t, run);
            }

            for (var i = 0; i < Reach; i++)
                forward[t, i] /= scales[t];
        }

        var backward = new double[frames, Reach];
        for (var t = frames - 1; t >= 0; t--)
        {
            for (var run = First(t); run <= Last(t); run++)
            {
                backward[t, run - First(t)] = t == frames - 1
                    ? 1
                    : Onward(t + 1, run) * SelfLoops(run) + (run < Last(t + 1) ? Onward(t + 1, run + 1) * entries[run + 1] : 0);
                addOccupancy(t / FramesPerStep, senones[run], (float)(At(forward, t, run) * At(backward, t, run)));
            }
        }

        return scales.Sum(Math.Log);

        int First(int t) => runOfFrame[Math.Max(0, t - LateFrames)];
        int Last(int t) => runOfFrame[Math.Min(frames - 1, t + EarlyFrames)];
        double SelfLoops(int run) => bigram.SelfLoops[senones[run]];
        double Likelihood(int t, int run) => likelihoods[t / FramesPerStep * bigram.SelfLoops.Length + senones[run]][lane];
        double At(double[,] table, int t, int run) => run < First(t) || run > Last(t) ? 0 : table[t, run - First(t)];
        double Onward(int t, int run) => At(backward, t, run) * Likelihood(t, run) / scales[t];
    }

    private static (List<int> Senones, int[] RunOfFrame) Runs(ReadOnlySpan<int> labels)
    {
        var senones = new List<int>();
        var runOfFrame = new int[labels.Length];
        for (var t = 0; t < labels.Length; t++)
        {
            if (t == 0 || labels[t] != labels[t - 1])
                senones.Add(labels[t]);
            runOfFrame[t] = senones.Count - 1;
        }

        return (senones, runOfFrame);
    }
}
