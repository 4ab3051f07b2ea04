using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Moves Gaussians toward their own frames and away from those that they wrongly claim: maximum mutual information, frame by
/// frame, by the extended Baum-Welch update.
/// </summary>
internal static class MixtureSharpener
{
    private const int Dimensions = DeltaFilter.Dimensions;

    /// <summary>Each pass takes one frame of so many, and other ones than the last. Neighbours add little.</summary>
    private const int Stride = 5;

    /// <summary>The weight of a log-likelihood among the rivals. Below 1, so that more than the closest of them count.</summary>
    private const float Scale = 0.4f;

    private const float LeastShare = 0.01f;

    /// <summary>A Gaussian is held in place by this many frames, and by two more for each that it claims.</summary>
    private const float HoldingFrames = 20;

    /// <summary>No pass leaves less of a variance than this.</summary>
    private const float LeastVarianceShare = 0.7f;

    public static GaussianMixture[] Pass(GaussianMixture[] mixtures, IReadOnlyList<LabelledFrames> data, int pass)
    {
        var logPriors = new float[mixtures.Length];
        foreach (var senone in data.SelectMany(item => item.Senones))
            logPriors[senone]++;
        TensorPrimitives.LogP1<float>(logPriors, logPriors);

        // The data is always cut in two, so that the sums do not depend on the number of cores.
        var halves = Cores.Map([.. data.Chunk((data.Count + 1) / 2)], half => Count(mixtures, logPriors, half, pass % Stride));
        return
        [
            .. mixtures.Select((mixture, senone) => new GaussianMixture(
                [.. mixture.Components.Select((component, i) => Update(component, halves.Select(half => half[senone][i])))])),
        ];
    }

    private static Tally[][] Count(GaussianMixture[] mixtures, float[] logPriors, LabelledFrames[] data, int first)
    {
        var tallies = Array.ConvertAll(mixtures, mixture => Array.ConvertAll(mixture.Components, _ => new Tally()));
        var (claims, shares) = (new float[mixtures.Length], new float[mixtures.Max(mixture => mixture.Components.Length)]);
        foreach (var (features, senones) in data)
        {
            for (var t = first; t < senones.Length; t += Stride)
            {
                var frame = features.AsSpan(t * Dimensions, Dimensions);
                for (var senone = 0; senone < claims.Length; senone++)
                    claims[senone] = Scale * mixtures[senone].LogLikelihood(frame, []) + logPriors[senone];
                TensorPrimitives.Subtract<float>(claims, TensorPrimitives.Max<float>(claims), claims);
                TensorPrimitives.SoftMax<float>(claims, claims);
                foreach (ref var claim in claims.AsSpan())
                    claim = claim < LeastShare / 4 ? 0 : claim;
                TensorPrimitives.Divide<float>(claims, TensorPrimitives.Sum<float>(claims), claims);

                for (var senone = 0; senone < claims.Length; senone++)
                {
                    if (claims[senone] == 0 && senone != senones[t])
                        continue;
                    mixtures[senone].Responsibilities(frame, shares);
                    for (var i = 0; i < tallies[senone].Length; i++)
                        tallies[senone][i].Add(frame, shares[i], senone == senones[t], claims[senone]);
                }
            }
        }

        return tallies;
    }

    private static Gaussian Update(Gaussian old, IEnumerable<Tally> tallies)
    {
        // Two points, a deviation to each side of the mean, have just the old Gaussian's moments.
        var sum = Moments.Sum(tallies.Select(tally => tally.Difference), Dimensions);
        var hold = HoldingFrames + 2 * tallies.Sum(tally => tally.Claimed);
        foreach (var side in (int[])[-1, 1])
            sum.Add([.. old.Mean.Zip(old.Variance, (mean, variance) => mean + side * MathF.Sqrt(variance))], hold / 2);
        return sum.ToGaussian(old.Weight, Array.ConvertAll(old.Variance, variance => LeastVarianceShare * variance));
    }

    private sealed class Tally
    {
        /// <summary>The moments of a Gaussian's own frames, less those of the frames that it claims.</summary>
        public Moments Difference { get; } = new(Dimensions);

        public double Claimed { get; private set; }

        public void Add(ReadOnlySpan<float> frame, float share, bool isOwn, float claim)
        {
            if (share < LeastShare)
                return;
            Difference.Add(frame, share * ((isOwn ? 1 : 0) - claim));
            Claimed += share * claim;
        }
    }
}
