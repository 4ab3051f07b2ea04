namespace Readback.Dsp;

/// <summary>
/// The F0 contour of some speech in hertz, 0 where it is unvoiced. Frame t is centred on sample t × <see cref="Shift"/>.
/// </summary>
internal sealed record PitchTrack(float[] Hertz)
{
    /// <summary>5 ms: the frame shift of all analysis for speaking.</summary>
    public const int Shift = 80;
    public const int FramesPerSecond = Timing.SampleRate / Shift;

    public int Frames => Hertz.Length;

    public int VoicedFrames => Hertz.Count(hertz => hertz > 0);

    /// <summary>0 if nothing is voiced.</summary>
    public float Median => Hertz.Where(hertz => hertz > 0).Order().ElementAtOrDefault(VoicedFrames / 2);

    /// <summary>The runs of voiced frames.</summary>
    public IEnumerable<Range> VoicedSegments()
    {
        for (var end = 0; Array.FindIndex(Hertz, end, hertz => hertz > 0) is >= 0 and var start;)
        {
            end = Array.IndexOf(Hertz, 0, start) is >= 0 and var gap ? gap : Frames;
            yield return start..end;
        }
    }

    /// <summary>Log F0, interpolated linearly across unvoiced frames.</summary>
    public float[] ContinuousLogF0()
    {
        const float TypicalLogHertz = 5;
        var contour = new float[Frames];
        var last = -1;
        for (var t = 0; t < Frames; t++)
        {
            if (Hertz[t] == 0)
                continue;
            contour[t] = MathF.Log(Hertz[t]);
            for (var gap = last + 1; gap < t; gap++)
                contour[gap] = last < 0 ? contour[t] : float.Lerp(contour[last], contour[t], (float)(gap - last) / (t - last));
            last = t;
        }

        contour.AsSpan(last + 1).Fill(last < 0 ? TypicalLogHertz : contour[last]);
        return contour;
    }
}
