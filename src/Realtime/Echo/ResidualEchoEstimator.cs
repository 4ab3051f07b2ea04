using System.Numerics.Tensors;

namespace Readback.Realtime;

/// <summary>
/// Estimates, band by band, the power of the echo that the filter leaves: the misalignment that its covariance predicts, a share
/// of the echo's envelope, and the late reverberation past its end. The first two are scaled by trust, since the covariance is
/// too low in a room that the filter finds hard and too high in an easy one.
/// </summary>
internal sealed class ResidualEchoEstimator(FilterTrust trust)
{
    /// <summary>36 dB a second: slower than the reverberation of any room but a hall.</summary>
    private const float EnvelopeDecay = 0.92f;

    /// <summary>The tail is taken to go on from the filter's end, where one frame holds an eighth of the last 80 ms.</summary>
    private const float ReverberationFeed = 1f / 8;

    private readonly float[] envelope = new float[Subbands.Count];
    private readonly float[] reverberation = new float[Subbands.Count];
    private readonly float[] residual = new float[Subbands.Count];

    public ReadOnlySpan<float> BandPowers => residual;

    public float Power => TensorPrimitives.Sum<float>(residual);

    /// <summary>The power of the echo before cancellation, held over its decay.</summary>
    public float EchoEnvelope => TensorPrimitives.Sum<float>(envelope);

    public void Update(AdaptiveFilter filter)
    {
        var covarianceScale = trust.Between(untrusted: 4, trusted: 0.3f);

        // An ERLE of 3 to 23 dB.
        var leakage = trust.Between(untrusted: 0.5f, trusted: 0.005f);
        for (var band = 0; band < Subbands.Count; band++)
        {
            envelope[band] = Math.Max(Subbands.Sum(filter.EchoSpectrum, band), EnvelopeDecay * envelope[band] + 1e-20f);
            reverberation[band] = EnvelopeDecay * reverberation[band]
                + ReverberationFeed * Subbands.Sum(filter.LateEchoSpectrum, band) + 1e-20f;
            residual[band] = covarianceScale * Subbands.Sum(filter.MisalignmentSpectrum, band)
                + leakage * envelope[band] + reverberation[band];
        }
    }

    public void Reset()
    {
        Array.Clear(envelope);
        Array.Clear(reverberation);
    }
}
