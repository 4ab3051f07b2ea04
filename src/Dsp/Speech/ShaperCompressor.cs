namespace Readback.Dsp;

/// <summary>
/// Spectral shaping and dynamic range compression (SSDRC; Zorilă, Kandia and Stylianou 2012), a pulse at a time. Power moves
/// from the first harmonics to the upper formants, and from vowels to consonants, so that more of speech stands above a noise.
/// </summary>
/// <param name="strength">From 0 for none to 1.</param>
internal sealed class ShaperCompressor(float strength)
{
    private const int Bins = PitchSynchronousSynthesizer.Bins;
    private const double BinsPerShapePoint = 500.0 * PitchSynchronousSynthesizer.FftSize / Timing.SampleRate;

    /// <summary>The compressor moves each level toward this one, in dBFS, by the fraction <see cref="Compression"/>.</summary>
    private const float PivotLevel = -21;
    private const float Compression = 0.5f;

    /// <summary>Quieter sound is a stop closure or a pause, so the gain is reduced again below this level.</summary>
    private const float KneeLevel = -60;
    private const float ReleaseDecibelsPerSample = 1500f / Timing.SampleRate;

    /// <summary>
    /// Gains in decibels, every 500 Hz up to 3.5 kHz and constant above. They leave speech about as loud as it was.
    /// </summary>
    private static readonly float[] Shape = [-14, -5, 1, 4, 7, 8.5f, 9.5f, 10];

    private readonly float[] gains =
        [.. Enumerable.Range(0, Bins).Select(bin => Decibels.ToAmplitude(strength * Shape.At(bin / BinsPerShapePoint)))];

    private float envelope = float.NegativeInfinity;

    /// <summary>Shapes the spectrum of one pulse, and returns the factor that compresses it.</summary>
    public float Process(RealFft spectrum, float period)
    {
        spectrum.Filter(gains);
        var level = Decibels.FromPower(2 * spectrum.Energy() / spectrum.Size / period);
        envelope = Math.Max(level, envelope - ReleaseDecibelsPerSample * period);
        var gain = Compression * (PivotLevel - Math.Max(envelope, KneeLevel));
        return Decibels.ToAmplitude(strength * (envelope > KneeLevel ? gain : Math.Max(0, gain - (KneeLevel - envelope))));
    }
}
