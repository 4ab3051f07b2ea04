using Readback.Dsp;

namespace Readback.Synthesis;

/// <summary>Joins units with cross-fades, each moved by up to half a period so that the waveforms meet in phase.</summary>
internal static class UnitJoiner
{
    private const int Fade = 160;
    private const int MaxReach = 120;
    private const int Margin = Fade + MaxReach;

    public static (float[] Samples, PitchTrack Pitch) Join(UnitInventory inventory, Unit[] units)
    {
        var frames = units.Sum(unit => unit.Frames);
        var output = new float[frames * PitchTrack.Shift + 2 * Margin];
        var fade = Taper.Hann(2 * Fade);
        var at = Margin;
        foreach (var (first, count) in Runs(units))
        {
            var sound = inventory.Sound(first, count, Margin);
            var hertz = inventory.HertzAt(first);
            var reach = hertz > 0 ? Math.Min(MaxReach, (int)(Timing.SampleRate / hertz / 2) + 1) : 0;
            var start = PitchMarks.BestMatch(output, at, sound, Margin, reach, Fade);
            for (var i = -Fade / 2; i < count * PitchTrack.Shift + Fade / 2; i++)
                output[at + i] = float.Lerp(output[at + i], sound[start + i], i < Fade / 2 ? fade[i + Fade / 2] : 1);
            at += count * PitchTrack.Shift;
        }

        // The pauses between phrases are digital silence, and the recording's own hiss must not stop with a click.
        for (var i = 0; i < Fade; i++)
        {
            output[Margin + i] *= fade[i];
            output[at - 1 - i] *= fade[i];
        }

        return (
            output[Margin..at], new PitchTrack(
            [
                .. units.SelectMany(unit => Enumerable.Range(unit.FirstFrame, unit.Frames)).Select(inventory.HertzAt),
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
