namespace Readback.Realtime;

/// <summary>The noise floor by minimum statistics (after Martin 2001): the least smoothed power of the last 2 to 3 s.</summary>
internal sealed class NoiseFloorEstimator
{
    private const int FramesPerBlock = 100;
    private const float Smoothing = 0.15f;

    private float smoothed = float.NaN;
    private float present = float.MaxValue;
    private float earlier = float.MaxValue;
    private float earliest = float.MaxValue;
    private int frames;

    public float Power => float.IsNaN(smoothed) ? 0 : Math.Min(present, Math.Min(earlier, earliest));

    /// <summary>The minimum is biased low, and frames of mere noise reach about this.</summary>
    public float Ceiling => 2 * Power;

    public void Add(float framePower)
    {
        smoothed = float.IsNaN(smoothed) ? framePower : float.Lerp(smoothed, framePower + 1e-20f, Smoothing);
        if (++frames == FramesPerBlock)
            (earliest, earlier, present, frames) = (earlier, present, smoothed, 0);
        present = Math.Min(present, smoothed);
    }
}
