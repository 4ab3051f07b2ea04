namespace Readback.Realtime;

/// <summary>
/// Finds capture dropouts from the timing of the callbacks, since devices do not announce them. A callback that was only delayed
/// is followed at once by a burst that makes up the time. After a dropout the burst falls short.
/// </summary>
internal sealed class DropoutDetector
{
    /// <summary>Shorter gaps are jitter, and could hardly hold a word.</summary>
    private static readonly TimeSpan MaxJitter = TimeSpan.FromMilliseconds(200);

    /// <summary>After a longer gap, the burst is stale even if it is whole.</summary>
    private static readonly TimeSpan MaxDelay = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan BurstTime = TimeSpan.FromMilliseconds(60);

    private TimeSpan? previous;
    private TimeSpan? resumedAt;
    private TimeSpan deficit;

    /// <summary>Whether the last callback's audio is too old to be used. It counts toward the dropout.</summary>
    public bool IsStale => resumedAt is not null && deficit > MaxDelay;

    /// <summary>Takes a callback's time and the duration of its audio. Returns the length of a dropout, or zero.</summary>
    public TimeSpan Observe(TimeSpan now, TimeSpan duration)
    {
        var gap = now - (previous ?? now) - (IsStale ? TimeSpan.Zero : duration);
        previous = now;
        if (resumedAt is null)
            (resumedAt, deficit) = (now, TimeSpan.Zero);
        deficit += gap;

        var hasCaughtUp = deficit <= MaxJitter;
        var isDropout = !hasCaughtUp && now - resumedAt >= BurstTime;
        if (hasCaughtUp || isDropout)
            resumedAt = null;
        return isDropout ? deficit : TimeSpan.Zero;
    }
}
