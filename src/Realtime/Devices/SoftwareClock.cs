using System.Diagnostics;

namespace Readback.Realtime;

/// <summary>A thread that acts once for every 10 ms, as a sound card would. After a delay it catches up.</summary>
internal sealed class SoftwareClock : IDisposable
{
    private const double TickMilliseconds = 10;

    private readonly Thread thread;
    private volatile bool stopping;

    /// <param name="tick">Returns whether to go on.</param>
    /// <param name="speed">How many times faster than real time to run.</param>
    public SoftwareClock(Func<bool> tick, double speed = 1)
    {
        thread = new Thread(() =>
        {
            var start = Stopwatch.GetTimestamp();
            for (var ticks = 1L; !stopping && tick(); ticks++)
            {
                if (ticks * TickMilliseconds / speed - Stopwatch.GetElapsedTime(start).TotalMilliseconds is > 0 and var early)
                    Thread.Sleep((int)Math.Ceiling(early));
            }
        })
        { IsBackground = true, Name = "Readback clock" };
        thread.Start();
    }

    /// <summary>Does not wait long for a tick that is stuck, such as one reading a silent pipe.</summary>
    public void Dispose()
    {
        stopping = true;
        thread.Join(TimeSpan.FromMilliseconds(200));
    }
}
