namespace Readback.Synthesis;

/// <summary>Values for each 5 ms frame, one frame after another.</summary>
internal sealed record ParameterTrack(float[] Values, int Width) : IFrameSource
{
    public int Frames => Values.Length / Width;

    /// <summary>Before the first frame and after the last, it repeats them.</summary>
    public Span<float> this[int frame] => Values.AsSpan(Math.Clamp(frame, 0, Frames - 1) * Width, Width);

    /// <summary>Writes some of a frame's values, then their Δ, then their ΔΔ.</summary>
    public void Observe(int frame, Range values, Span<float> observation)
    {
        var before = this[frame - 1][values];
        var now = this[frame][values];
        var after = this[frame + 1][values];
        for (var window = 0; window < StatePdf.Windows; window++)
        {
            for (var d = 0; d < now.Length; d++)
                observation[window * now.Length + d] = MlpgSolver.ApplyWindow(window, before[d], now[d], after[d]);
        }
    }
}
