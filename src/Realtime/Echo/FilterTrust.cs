namespace Readback.Realtime;

/// <summary>
/// How far the present model of the echo path has proved itself, from 0 to 1: the one measure of convergence. It rises while the
/// model explains the capture and falls when it does not, and it sets the echo return loss enhancement (ERLE) that is counted on.
/// Before there is a filter, the model is that there is no echo.
/// </summary>
internal sealed class FilterTrust
{
    private const float GainPerFrame = 1f / 75;
    private const float LossPerFrame = 1f / 60;
    private const float Modest = 0.2f;

    public float Value { get; private set; }

    public bool IsFull => Value == 1;

    /// <summary>
    /// Whether the model has explained the capture, and not lost all trust since. Otherwise a large error is not double talk.
    /// </summary>
    public bool HasConverged { get; private set; }

    /// <summary>A setting that goes from one value with no trust to another with full trust, evenly in decibels.</summary>
    public float Between(float untrusted, float trusted) => untrusted * MathF.Pow(trusted / untrusted, Value);

    public void Raise(float weight = 1)
    {
        Value = Math.Min(1, Value + weight * GainPerFrame);
        HasConverged |= Value >= Modest;
    }

    public void Lower()
    {
        Value = Math.Max(0, Value - LossPerFrame);
        HasConverged &= Value > 0;
    }

    /// <summary>Caps the trust after a pause in playback, in which the clocks may have drifted apart.</summary>
    public void Pause() => Value = Math.Min(Value, Modest);

    public void Reset() => (Value, HasConverged) = (0, false);
}
