using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>
/// Gives each recording its own means: the weighted sum of those of the training environments that fits a first pass best
/// (the survey's eq. 5.25 to 5.30).
/// </summary>
internal sealed class EnvironmentCombination(SmallTask task, GaussianMixture[] pooled, IEnumerable<StereoPair> pairs)
{
    private const int Dimensions = DeltaFilter.Dimensions;
    private const float FirstPassBeam = 8;
    private const int Sweeps = 400;

    /// <summary>For each environment, senone and Gaussian, its mean by MAP estimation from the pooled one.</summary>
    private readonly float[][][][] means = Cores.Map([.. pairs.GroupBy(pair => pair.Environment)], environment =>
    {
        var seen = Array.ConvertAll(pooled, mixture => Array.ConvertAll(mixture.Components, _ => new Moments(Dimensions)));
        foreach (var pair in environment)
            Visit(pooled, pair.Features, pair.Senones, (senone, i, frame, share) => seen[senone][i].Add(frame, share));
        return pooled.Zip(seen, (mixture, own) => mixture.Components.Zip(own, GaussianAdapter.Estimate))
            .Select(components => components.Select(one => one.Mean).ToArray()).ToArray();
    });

    /// <summary>Calls back with each senone, Gaussian, frame and the share of the frame that is that Gaussian's.</summary>
    public static void Visit(GaussianMixture[] mixtures, float[] features, int[] senones, Action<int, int, float[], float> visit)
    {
        foreach (var (frame, senone) in features.Chunk(Dimensions).Zip(senones))
        {
            var shares = new float[mixtures[senone].Components.Length];
            mixtures[senone].Responsibilities(frame, shares);
            foreach (var (i, share) in shares.Index().Where(one => one.Item > 0.01f))
                visit(senone, i, frame, share);
        }
    }

    /// <param name="lasso">The penalty on the weights' sizes, for each frame; 0 for maximum likelihood.</param>
    public IEnumerable<ISenoneScorer> Decode(Spectra speech, float lasso)
    {
        var features = Spectra.Features(speech.Cepstra);
        var graph = task.Graph.Graph;
        var first = new Trellis(graph, FirstPassBeam).ForwardBackward(SmallTask.Scorers(pooled, features), isFinal: _ => true)!;
        var weights = Weigh(features, [.. first.States.Select(state => graph.States[state].Senone)], lasso * first.States.Length);
        return SmallTask.Scorers([.. pooled.Select(Combine)], features);

        GaussianMixture Combine(GaussianMixture mixture, int senone) => new([.. mixture.Components.Select((component, i) =>
        {
            var mean = new float[Dimensions];
            foreach (var (environment, weight) in means.Zip(weights))
                TensorPrimitives.MultiplyAdd<float>(environment[senone][i], (float)weight, mean, mean);
            return component with { Mean = mean };
        })]);
    }

    /// <summary>Solves the normal equations by coordinate descent, with soft thresholding for the penalty.</summary>
    private double[] Weigh(float[] features, int[] senones, double penalty)
    {
        var (gram, targets, scaled) = (new double[means.Length, means.Length], new double[means.Length], new float[Dimensions]);
        Visit(pooled, features, senones, (senone, i, frame, share) =>
        {
            for (var k = 0; k < means.Length; k++)
            {
                TensorPrimitives.Divide<float>(means[k][senone][i], pooled[senone].Components[i].Variance, scaled);
                targets[k] += share * TensorPrimitives.Dot<float>(scaled, frame);
                for (var l = 0; l < means.Length; l++)
                    gram[k, l] += share * TensorPrimitives.Dot<float>(scaled, means[l][senone][i]);
            }
        });

        var weights = Array.ConvertAll(means, _ => 1.0 / means.Length);
        for (var step = 0; step < Sweeps * weights.Length; step++)
        {
            var k = step % weights.Length;
            var left = targets[k] - weights.Select((weight, l) => l == k ? 0 : gram[k, l] * weight).Sum();
            weights[k] = Math.Sign(left) * Math.Max(0, Math.Abs(left) - penalty) / gram[k, k];
        }

        return weights;
    }
}
