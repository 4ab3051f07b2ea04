namespace Readback.Realtime;

/// <summary>Fills what is taken out of a frame with low-pass noise as loud as the room's, so that no hole is heard.</summary>
internal sealed class ComfortNoiseGenerator
{
    private const float Pole = 0.85f;

    private readonly Random random = new(0);
    private float state;

    /// <summary>Scales a frame by a gain that ramps across it, and makes up the lost share of the noise's power.</summary>
    public void Mix(Span<float> frame, float fromGain, float toGain, float noisePower)
    {
        // Uniform noise has a variance of 1/12, which the pole raises by 1 / (1 - pole²).
        var amplitude = MathF.Sqrt(12 * (1 - Pole * Pole) * noisePower);
        for (var i = 0; i < frame.Length; i++)
        {
            var gain = float.Lerp(fromGain, toGain, (i + 1f) / frame.Length);
            state = Pole * state + random.NextSingle() - 0.5f;
            frame[i] = gain * frame[i] + MathF.Sqrt(Math.Max(0, 1 - gain * gain)) * amplitude * state;
        }
    }
}
