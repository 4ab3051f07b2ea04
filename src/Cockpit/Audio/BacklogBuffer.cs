using System.Buffers;

namespace Readback.Cockpit;

/// <summary>
/// Holds audio that comes late until the rest of its backlog has come too. The loop tells a delay from a dropout by whether the
/// time is made up at once, and over a socket it is made up little by little. Audio that never comes still shows as a dropout.
/// </summary>
internal sealed class BacklogBuffer
{
    private static readonly TimeSpan MaxJitter = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxHold = TimeSpan.FromMilliseconds(RouteSelector.BrowserTimeoutMilliseconds);

    private readonly ArrayBufferWriter<float> held = new();
    private TimeSpan? releasedAt;

    /// <summary>Returns what may go on now, which is valid until the next call.</summary>
    public ReadOnlySpan<float> Add(ReadOnlySpan<float> block, int sampleRate, TimeSpan now)
    {
        held.Write(block);
        var waited = now - (releasedAt ?? now);
        if (waited - TimeSpan.FromSeconds((double)held.WrittenCount / sampleRate) > MaxJitter && waited < MaxHold)
            return [];
        releasedAt = now;
        var ready = held.WrittenSpan;
        held.ResetWrittenCount();
        return ready;
    }
}
