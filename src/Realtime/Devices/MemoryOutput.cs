using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>A loudspeaker that keeps what is played, for tests. Safe to use from any thread.</summary>
/// <param name="speed">How many times faster than real time to take the replies, up to 100.</param>
public sealed class MemoryOutput(double speed = 1) : IAudioOutput
{
    private const int MaxSilence = Timing.SampleRate;

    private readonly SilentOutput clock = new(speed);
    private readonly List<float> played = [];
    private readonly Lock gate = new();
    private int silence = MaxSilence;

    /// <inheritdoc/>
    public int SampleRate => Timing.SampleRate;

    /// <inheritdoc/>
    public IDisposable Open(Action<Span<float>> fill) => clock.Open(block =>
    {
        lock (gate)
        {
            fill(block);
            Keep(block);
        }
    });

    /// <summary>What has been played, at 16 kHz, from the first sound. A silence of over a second is cut to that.</summary>
    public float[] ToArray()
    {
        lock (gate)
            return [.. played];
    }

    private void Keep(ReadOnlySpan<float> block)
    {
        foreach (var sample in block)
        {
            silence = sample == 0 ? Math.Min(silence, MaxSilence) + 1 : 0;
            if (silence <= MaxSilence)
                played.Add(sample);
        }
    }
}
