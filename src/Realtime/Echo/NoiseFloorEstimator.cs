namespace Readback.Realtime;

/// <summary>The power of the room between words: the least smoothed power of the last two to three seconds.</summary>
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

    public void Add(float framePower)
    {
        smoothed = float.IsNaN(smoothed) ? framePower : float.Lerp(smoothed, framePower + 1e-20f, Smoothing);
        if (++frames == FramesPerBlock)
            (earliest, earlier, present, frames) = (earlier, present, smoothed, 0);
        present = Math.Min(present, smoothed);
    }
}
