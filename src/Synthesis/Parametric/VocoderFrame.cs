using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>Where each parameter lies among the values that describe 5 ms of speech.</summary>
internal static class VocoderFrame
{
    public const int LogPower = WarpedSpectrum.LineCount;
    public const int LogPitch = LogPower + 1 + AperiodicityAnalyzer.Bands;

    /// <summary>With one unused value, which makes it whole vectors.</summary>
    public const int Width = LogPitch + 2;

    public static Range Lines => ..LogPower;

    /// <summary>The lines and the power.</summary>
    public static Range Spectrum => ..(LogPower + 1);

    public static Range LogAperiodicity => (LogPower + 1)..LogPitch;

    public static Range Pitch => LogPitch..(LogPitch + 1);
}
