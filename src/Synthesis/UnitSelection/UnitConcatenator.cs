using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>Sound that needs no join within it, recorded or generated.</summary>
/// <param name="Samples">With <see cref="UnitConcatenator.Margin"/> more on each side.</param>
/// <param name="Hertz">For each frame.</param>
internal sealed record Stretch(float[] Samples, float[] Hertz);

/// <summary>
/// Waveform concatenation: cross-fades stretches, each shifted by up to half a period to the peak of the cross-correlation, as in
/// WSOLA.
/// </summary>
internal static class UnitConcatenator
{
    public const int Margin = CrossFade + MaxLag;

    private const int CrossFade = 160;
    private const int MaxLag = 120;

    public static (float[] Samples, PitchTrack Pitch) Concatenate(List<Stretch> stretches)
    {
        var frames = stretches.Sum(stretch => stretch.Hertz.Length);
        var output = new float[frames * PitchTrack.Shift + 2 * Margin];
        var fade = Taper.Hann(2 * CrossFade);
        var at = Margin;
        foreach (var (waveform, pitch) in stretches)
        {
            var (hertz, count) = (pitch[0], pitch.Length);
            var maxLag = hertz > 0 ? Math.Min(MaxLag, (int)(Timing.SampleRate / hertz / 2) + 1) : 0;
            var start = PitchMarks.BestMatch(output, at, waveform, Margin, maxLag, CrossFade);
            for (var i = -CrossFade / 2; i < count * PitchTrack.Shift + CrossFade / 2; i++)
                output[at + i] = float.Lerp(output[at + i], waveform[start + i], i < CrossFade / 2 ? fade[i + CrossFade / 2] : 1);
            at += count * PitchTrack.Shift;
        }

        // The pauses between phrases are digital silence, and the recording's own hiss must not stop with a click.
        for (var i = 0; i < CrossFade; i++)
        {
            output[Margin + i] *= fade[i];
            output[at - 1 - i] *= fade[i];
        }

        return (output[Margin..at], new PitchTrack([.. stretches.SelectMany(stretch => stretch.Hertz)]));
    }
}
