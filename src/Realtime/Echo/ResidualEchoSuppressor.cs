namespace Readback.Realtime;

/// <summary>
/// The non-linear processor (NLP): a broadband Wiener gain, with comfort noise. The recogniser ignores level, and in a quiet room
/// would understand even a faint residual echo.
/// </summary>
internal sealed class ResidualEchoSuppressor(ResidualEchoEstimator residual, NoiseFloorEstimator noise)
{
    /// <summary>The estimate errs high, as detection needs. Suppressing all of it would eat into near-end speech.</summary>
    private const float SuppressedShare = 0.2f;

    private readonly ComfortNoiseGenerator comfortNoise = new();
    private float gain = 1;

    public void Suppress(Span<float> error, float errorPower)
    {
        var next = Math.Max(0, 1 - SuppressedShare * residual.Power / (Math.Max(errorPower, noise.Ceiling) + 1e-20f));
        comfortNoise.Mix(error, gain, next, noise.Power);
        gain = next;
    }
}
