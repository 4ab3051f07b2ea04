using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Moves the Gaussians' means toward one speaker by MAP estimation (Liu et al., eq. 3).</summary>
internal static class GaussianAdapter
{
    /// <summary>The paper's τ: how many frames the general mean counts for.</summary>
    private const float PriorFrames = 8;

    /// <summary>A Gaussian with fewer frames than this is left alone, which keeps a profile small.</summary>
    private const float MinFrames = 0.5f;

    public static GaussianMixture[] Adapt(GaussianMixture[] general, FrontEndModel frontEnd, IEnumerable<LabelledSample> samples)
    {
        var moments = Array.ConvertAll(
            general, mixture => Array.ConvertAll(mixture.Components, _ => new Moments(DeltaFilter.Dimensions)));
        var shares = new float[general.Max(mixture => mixture.Components.Length)];
        foreach (var sample in samples)
        {
            foreach (var (t, frame) in new FrontEnd(frontEnd).ObserveRecording(sample.Samples).Index())
            {
                // Silence belongs to the room, and not to the speaker.
                var spoken = sample.Occupancies[t].Where(one => one.Senone != SenoneTree.Silence);
                foreach (var (senone, share) in sample.FrameWeights[t] > 0 ? spoken : [])
                {
                    general[senone].Responsibilities(frame.Features, shares);
                    foreach (var (i, component) in moments[senone].Index())
                        component.Add(frame.Features, share * shares[i]);
                }
            }
        }

        return [.. general.Zip(moments, (mixture, seen) => new GaussianMixture([.. mixture.Components.Zip(seen, Estimate)]))];
    }

    internal static Gaussian Estimate(Gaussian prior, Moments seen)
    {
        var share = (float)(seen.Count / (seen.Count + PriorFrames));
        return seen.Count < MinFrames
            ? prior
            : prior with { Mean = [.. prior.Mean.Zip(seen.Mean(), (a, b) => float.Lerp(a, b, share))] };
    }
}
