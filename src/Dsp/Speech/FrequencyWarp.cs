namespace Readback.Dsp;

/// <summary>The frequency warping of a first-order all-pass filter.</summary>
internal static class FrequencyWarp
{
    /// <summary>The coefficient that comes closest to the mel scale at 16 kHz.</summary>
    public const double Mel = 0.42;

    /// <summary>
    /// Maps radians to radians, stretching the low frequencies if alpha is positive. The opposite alpha undoes it.
    /// </summary>
    public static double Apply(double radians, double alpha) =>
        radians + 2 * Math.Atan(alpha * Math.Sin(radians) / (1 - alpha * Math.Cos(radians)));
}
