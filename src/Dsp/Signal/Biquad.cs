namespace Readback.Dsp;

/// <summary>A second-order filter, designed by the formulas of Bristow-Johnson's Audio EQ Cookbook.</summary>
internal readonly record struct Biquad(float B0, float B1, float B2, float A1, float A2)
{
    public static Biquad LowPass(float hertz, float q = 0.7071f)
    {
        var (alpha, cos) = Shape(hertz, q);
        return Normalized((1 - cos) / 2, 1 - cos, (1 - cos) / 2, 1 + alpha, -2 * cos, 1 - alpha);
    }

    public static Biquad HighPass(float hertz, float q = 0.7071f)
    {
        var (alpha, cos) = Shape(hertz, q);
        return Normalized((1 + cos) / 2, -1 - cos, (1 + cos) / 2, 1 + alpha, -2 * cos, 1 - alpha);
    }

    public static Biquad Peak(float hertz, float q, float decibels)
    {
        var (alpha, cos) = Shape(hertz, q);
        var gain = Decibels.ToAmplitude(decibels / 2);
        return Normalized(1 + alpha * gain, -2 * cos, 1 - alpha * gain, 1 + alpha / gain, -2 * cos, 1 - alpha / gain);
    }

    /// <summary>Filters a whole signal in place, from rest.</summary>
    public void Apply(Span<float> samples)
    {
        // Far below hearing, but it keeps a decaying state out of the slow subnormal numbers.
        const float Bias = 1e-18f;
        var (b0, b1, b2, a1, a2) = this;
        float lastInput = 0, olderInput = 0, last = 0, older = 0;
        foreach (ref var sample in samples)
        {
            // In direct form I, each output waits for only one operation on the one before.
            var known = b0 * sample + b1 * lastInput + b2 * olderInput + Bias;
            (olderInput, lastInput) = (lastInput, sample);
            (older, last) = (last, float.MultiplyAddEstimate(-a1, last, float.MultiplyAddEstimate(-a2, older, known)));
            sample = last;
        }
    }

    private static (float Alpha, float Cos) Shape(float hertz, float q)
    {
        var (sin, cos) = MathF.SinCos(MathF.Tau * hertz / Timing.SampleRate);
        return (sin / (2 * q), cos);
    }

    private static Biquad Normalized(float b0, float b1, float b2, float a0, float a1, float a2) =>
        new(b0 / a0, b1 / a0, b2 / a0, a1 / a0, a2 / a0);
}
