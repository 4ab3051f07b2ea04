using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Feature vectors, one after another, each with the senone that it belongs to.</summary>
internal sealed record LabelledFrames(float[] Features, int[] Senones);

/// <summary>Fits each senone a Gaussian mixture, by splitting and expectation-maximisation.</summary>
internal static class MixtureTrainer
{
    private const int Dimensions = DeltaFilter.Dimensions;
    private const int MinFramesPerComponent = 40;
    private const int MaxFramesPerComponent = 800;
    private const int IterationsPerSplit = 3;
    private const float SplitDistance = 0.2f;

    /// <summary>Silence has to cover every kind of noise.</summary>
    private const int SilenceFactor = 4;

    /// <param name="floorShare">No variance falls below this share of that of all the data.</param>
    public static GaussianMixture[] Train(IReadOnlyList<LabelledFrames> data, int senones, int components, float floorShare)
    {
        var frames = Enumerable.Range(0, senones).Select(_ => new List<ReadOnlyMemory<float>>()).ToArray();
        var all = new Moments(Dimensions);
        foreach (var (features, labels) in data)
        {
            for (var t = 0; t < labels.Length; t++)
                frames[labels[t]].Add(features.AsMemory(t * Dimensions, Dimensions));
            for (var t = 0; t < labels.Length; t += 10)
                all.Add(features.AsSpan(t * Dimensions, Dimensions));
        }

        var floor = all.Variance(floorShare);
        var mixtures = new GaussianMixture[senones];
        Cores.For(senones, senone => mixtures[senone] = frames[senone].Count < 2
            ? new GaussianMixture([all.ToGaussian(1, floor)])
            : Fit(frames[senone], senone == SenoneTree.Silence ? SilenceFactor * components : components, floor));
        return mixtures;
    }

    public static GaussianMixture Fit(IReadOnlyList<ReadOnlyMemory<float>> frames, int components, float[] floor)
    {
        var count = Math.Min(frames.Count, components * MaxFramesPerComponent);
        float[][] sample = [.. Enumerable.Range(0, count).Select(i => frames[(int)((long)i * frames.Count / count)].ToArray())];
        components = Math.Clamp(count / MinFramesPerComponent, 1, components);

        var random = new Random(count);
        var mixture = Reestimate(new GaussianMixture([new Gaussian(1, sample[0], floor)]), sample, floor);
        for (var size = 1; size < components; size *= 2)
        {
            mixture = Split(mixture, Math.Min(2 * size, components), random);
            for (var i = 0; i < (2 * size < components ? IterationsPerSplit : 2 * IterationsPerSplit); i++)
                mixture = Reestimate(mixture, sample, floor);
        }

        return mixture;
    }

    private static GaussianMixture Split(GaussianMixture mixture, int size, Random random)
    {
        var components = mixture.Components.ToList();
        while (components.Count < size)
        {
            var heaviest = components.MaxBy(component => component.Weight)!;
            components.Remove(heaviest);
            float[] step = [.. heaviest.Variance.Select(variance => SplitDistance * MathF.Sqrt(variance) * random.Gaussian())];
            components.Add(
                new Gaussian(heaviest.Weight / 2, [.. heaviest.Mean.Zip(step, (mean, d) => mean + d)], heaviest.Variance));
            components.Add(
                new Gaussian(heaviest.Weight / 2, [.. heaviest.Mean.Zip(step, (mean, d) => mean - d)], heaviest.Variance));
        }

        return new GaussianMixture([.. components]);
    }

    private static GaussianMixture Reestimate(GaussianMixture mixture, float[][] frames, float[] floor)
    {
        const float MinShare = 0.01f;
        var moments = mixture.Components.Select(_ => new Moments(floor.Length)).ToArray();
        var shares = new float[moments.Length];
        foreach (var frame in frames)
        {
            mixture.Responsibilities(frame, shares);
            for (var i = 0; i < shares.Length; i++)
            {
                if (shares[i] > MinShare)
                    moments[i].Add(frame, shares[i]);
            }
        }

        var living = moments.Where(component => component.Count >= Math.Min(10, frames.Length / moments.Length)).ToList();
        var total = living.Sum(component => component.Count);
        return new GaussianMixture(
        [
            .. living.Select(component => component.ToGaussian((float)(component.Count / total), floor)),
        ]);
    }
}
