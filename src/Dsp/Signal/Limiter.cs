namespace Readback.Dsp;

/// <summary>
/// Keeps a stream under full scale by turning it down smoothly, 4 ms ahead of each peak. Quiet audio is only delayed.
/// </summary>
internal sealed class Limiter
{
    public const int Delay = 64;
    public const float Ceiling = 0.95f;

    private const float Release = 1f / 1600;

    private readonly float[] waiting = new float[Delay];
    private int next;
    private float gain = 1;
    private float target = 1;
    private float slope;
    private int hold;

    public void Process(Span<float> samples)
    {
        foreach (ref var sample in samples)
        {
            var needed = Ceiling / Math.Max(Math.Abs(sample), Ceiling);
            if (needed < 1)
            {
                // The gain must be down by the time this sample leaves, and stay there until it has.
                slope = Math.Max(slope, (gain - needed) / Delay);
                target = Math.Min(target, needed);
                hold = Delay + 1;
            }

            if (hold > 0)
                (gain, hold) = (Math.Max(Math.Min(gain, target), gain - slope), hold - 1);
            else
                (gain, target, slope) = (Math.Min(1, gain + Release), 1, 0);

            (sample, waiting[next]) = (waiting[next] * gain, sample);
            next = (next + 1) % Delay;
        }
    }
}
