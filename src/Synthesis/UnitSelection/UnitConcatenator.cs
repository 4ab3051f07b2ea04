using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>
/// Waveform concatenation: cross-fades units, each shifted by up to half a period to the peak of the cross-correlation, as in
/// WSOLA.
/// </summary>
internal static class UnitConcatenator
{
    private const int CrossFade = 160;
    private const int MaxLag = 120;
    private const int Margin = CrossFade + MaxLag;

    public static (float[] Samples, PitchTrack Pitch) Concatenate(UnitDatabase database, Unit[] units)
    {
        var frames = units.Sum(unit => unit.Frames);
        var output = new float[frames * PitchTrack.Shift + 2 * Margin];
        var fade = Taper.Hann(2 * CrossFade);
        var at = Margin;
        foreach (var (first, count) in Runs(units))
        {
            var waveform = database.Waveform(first, count, Margin);
            var hertz = database.HertzAt(first);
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

        return (
            output[Margin..at], new PitchTrack(
            [
                .. units.SelectMany(unit => Enumerable.Range(unit.FirstFrame, unit.Frames)).Select(database.HertzAt),
            ]));
    }

    /// <summary>Units that follow one another in the recording need no join.</summary>
    private static List<(int FirstFrame, int Frames)> Runs(Unit[] units)
    {
        var runs = new List<(int FirstFrame, int Frames)>();
        foreach (var unit in units)
        {
            if (runs is [.., var last] && last.FirstFrame + last.Frames == unit.FirstFrame)
                runs[^1] = (last.FirstFrame, last.Frames + unit.Frames);
            else
                runs.Add((unit.FirstFrame, unit.Frames));
        }

        return runs;
    }
}
