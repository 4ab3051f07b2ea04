namespace Readback.Decoding;

/// <summary>Turns measurements into inputs that suit a <see cref="Classifier"/>.</summary>
internal static class Scaling
{
    /// <summary>A competitor that is farther behind than this, in nats, might as well not exist.</summary>
    public const float MinGain = -20;

    /// <summary>Linear for a few nats, and logarithmic beyond.</summary>
    public static float Squash(float nats) => float.Asinh(Math.Clamp(nats, -200, 200) / 4);

    /// <summary>How much better a competitor scores.</summary>
    public static float Gain(float nats) => Squash(Math.Max(MinGain, nats));

    public static float Flag(bool holds) => holds ? 1 : 0;

    /// <summary>The logarithm of a count or a duration, within a bound.</summary>
    public static float Log(float amount, float most) => MathF.Log(1 + Math.Clamp(amount, 0, most));

    /// <summary>0 up to one value, 1 from another, and a straight line between them.</summary>
    public static float Ramp(float value, float low, float high) => Math.Clamp((value - low) / (high - low), 0, 1);
}
