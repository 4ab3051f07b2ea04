namespace Readback.Dsp;

/// <summary>
/// Follows where the noise falls among recent speech: the mean level of the cells of frames that are not speech. A window that
/// admits only speech has a median of 0 in any noise, but the noise's own rank moves with its colour and its loudness.
/// </summary>
internal sealed class NoiseRank
{
    private const float Smoothing = 1 / 40f;

    /// <summary>A frame whose first level is this far over the noise's is not masked at all.</summary>
    private const float ClearDistance = 2;

    private readonly Codebook codebook;
    private readonly float[] levels = new float[Cepstrum.Coefficients];

    public NoiseRank(Codebook codebook)
    {
        this.codebook = codebook;
        levels[0] = codebook.Levels[0];
    }

    public ReadOnlySpan<float> Levels => levels;

    /// <summary>From 0, where the noise is quieter than any speech, to 1, where it is as loud as half of it.</summary>
    public float Presence => Math.Clamp(1 - levels[0] / codebook.Levels[0], 0, 1);

    /// <summary>How far the noise drags a coefficient.</summary>
    public float DriftOf(int coefficient) => Presence * levels[coefficient];

    /// <summary>How much of a frame may be noise, from 0 to 1.</summary>
    public float MaskingOf(ReadOnlySpan<byte> cells) =>
        Presence * Math.Clamp(1 - (codebook.Levels[cells[0]] - levels[0]) / ClearDistance, 0, 1);

    public void Admit(ReadOnlySpan<byte> cells)
    {
        for (var i = 0; i < levels.Length; i++)
            levels[i] += Smoothing * (codebook.Levels[cells[i]] - levels[i]);
    }
}
