namespace Readback.Realtime;

/// <summary>
/// Finds capture dropouts from the timing of the callbacks, since devices do not announce them. A callback that was only delayed
/// is followed at once by a burst that makes up the time. After a dropout none comes.
/// </summary>
internal sealed class DropoutDetector
{
    /// <summary>Shorter gaps are jitter, and could hardly hold a word.</summary>
    private static readonly TimeSpan MaxJitter = TimeSpan.FromMilliseconds(200);

    /// <summary>After a longer gap, whatever was under way is stale even if no audio was lost.</summary>
    private static readonly TimeSpan MaxDelay = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan CatchUpTime = TimeSpan.FromMilliseconds(60);

    private TimeSpan? previous;
    private TimeSpan? resumedAt;
    private TimeSpan deficit;

    /// <summary>Takes a callback's time and the duration of its audio. Returns the length of a dropout, or zero.</summary>
    public TimeSpan Observe(TimeSpan now, TimeSpan duration)
    {
        var gap = now - (previous ?? now) - duration;
        previous = now;
        if (resumedAt is null)
            (resumedAt, deficit) = (now, TimeSpan.Zero);
        deficit += gap;

        var hasCaughtUp = deficit <= MaxJitter;
        var isDropout = !hasCaughtUp && (deficit > MaxDelay || now - resumedAt >= CatchUpTime);
        if (hasCaughtUp || isDropout)
            resumedAt = null;
        return isDropout ? deficit : TimeSpan.Zero;
    }
}
