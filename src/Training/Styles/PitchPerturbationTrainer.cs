using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Trains the three-state HMM of pitch ratios by Viterbi re-estimation, and counts its occupancies and slopes.</summary>
internal static class PitchPerturbationTrainer
{
    private const int States = 3;
    private const int Iterations = 4;
    private const int SlopeFrames = 5;
    private const int OccupancyBins = 11;

    /// <summary>A ratio this far from the pair's own median, in log units, is the tracker's octave error.</summary>
    private const float MaxLogRatio = 0.5f;
    private static readonly float[] VarianceFloor = [1e-4f];

    public static PitchPerturbationModel Train(IReadOnlyList<StressPair> pairs)
    {
        // How far a speaker goes overall is taken out, so that the states' spread is that within a phrase.
        var typical = pairs.Average(pair => MathF.Log(pair.Stressed.Pitch.Median / pair.Neutral.Pitch.Median));
        var profiles = pairs.Select(Profile).Where(profile => profile.Length > SlopeFrames)
            .Select(profile => profile.Select(ratio => ratio + typical).ToArray()).ToList();
        if (profiles.Count == 0)
            throw new ReadbackException($"no {pairs[0].Style} pair has enough voice in common to learn from");

        var splits = profiles.ConvertAll(profile => (First: profile.Length / 3, Second: 2 * profile.Length / 3));
        var states = Estimate(profiles, splits);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            splits = profiles.ConvertAll(profile => Segment(profile, states));
            states = Estimate(profiles, splits);
        }

        var shares = profiles.Zip(splits, (profile, split) => (
            First: (float)split.First / profile.Length,
            Second: (float)(split.Second - split.First) / Math.Max(1, profile.Length - split.First))).ToList();
        return new PitchPerturbationModel(
            states,
            Histogram.Of(shares.Select(share => share.First), 0, 1, OccupancyBins),
            Histogram.Of(shares.Where(share => share.First == 0).Select(share => share.Second), 0, 1, OccupancyBins),
            Histogram.Of(shares.Where(share => share.First is > 0 and < 1).Select(share => share.Second), 0, 1, OccupancyBins),
            Histogram.Of(profiles.Select(profile => profile[SlopeFrames] - profile[0]), -0.2f, 0.2f, bins: 20));
    }

    /// <summary>The log ratio, less its median, wherever both readings are voiced at the same point of the text.</summary>
    private static float[] Profile(StressPair pair)
    {
        var path = DynamicTimeWarping.Align(pair.Neutral.Samples, pair.Stressed.Samples);
        List<float> ratios =
        [
            .. from frame in Enumerable.Range(0, path.Length)
               from half in (int[])[0, 1]
               let neutral = pair.Neutral.Pitch.Hertz.ElementAtOrDefault(PitchFrameOf(frame) + half)
               let stressed = pair.Stressed.Pitch.Hertz.ElementAtOrDefault(PitchFrameOf(path[frame]) + half)
               where neutral > 0 && stressed > 0
               select MathF.Log(stressed / neutral),
        ];
        var median = ratios.Order().ElementAtOrDefault(ratios.Count / 2);
        return [.. ratios.Select(ratio => ratio - median).Where(ratio => Math.Abs(ratio) < MaxLogRatio)];

        static int PitchFrameOf(int frame) => (frame * Timing.FrameShift + Timing.FrameLength / 2) / PitchTrack.Shift;
    }

    private static Gaussian[] Estimate(List<float[]> profiles, List<(int First, int Second)> splits)
    {
        var all = new Moments(1);
        var states = Enumerable.Range(0, States).Select(_ => new Moments(1)).ToArray();
        foreach (var (profile, split) in profiles.Zip(splits))
        {
            foreach (var (t, ratio) in profile.Index())
            {
                all.Add([ratio]);
                states[t < split.First ? 0 : t < split.Second ? 1 : 2].Add([ratio]);
            }
        }

        // Every state borrows a tenth of its weight from the whole, since the pairs are few.
        foreach (var state in states)
            state.Add(all, 0.1 / States);
        return [.. states.Select(state => state.ToGaussian(1, VarianceFloor))];
    }

    /// <summary>The likeliest two edges between the states, any of which may be skipped.</summary>
    private static (int First, int Second) Segment(float[] profile, Gaussian[] states)
    {
        var sums = new double[States, profile.Length + 1];
        foreach (var (s, (_, mean, variance)) in states.Index())
        {
            foreach (var (t, ratio) in profile.Index())
                sums[s, t + 1] = sums[s, t] + Math.Pow(ratio - mean[0], 2) / variance[0] + Math.Log(variance[0]);
        }

        var (best, minCost, first) = ((0, 0), double.PositiveInfinity, 0);
        for (var second = 0; second <= profile.Length; second++)
        {
            first = sums[0, second] - sums[1, second] < sums[0, first] - sums[1, first] ? second : first;
            var cost = sums[0, first] - sums[1, first] + sums[1, second] - sums[2, second];
            if (cost < minCost)
                (best, minCost) = ((first, second), cost);
        }

        return best;
    }
}
