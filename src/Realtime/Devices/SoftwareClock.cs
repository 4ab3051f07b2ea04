using System.Diagnostics;

namespace Readback.Realtime;

/// <summary>A thread that acts once for every 10 ms, as a sound card would. After a delay it catches up.</summary>
internal sealed class SoftwareClock : IDisposable
{
    private const double TickMilliseconds = 10;
    private const double MaxSpeed = 100;

    private static readonly TimeSpan StopTimeout = TimeSpan.FromMilliseconds(200);

    private volatile bool isStopping;

    /// <param name="tick">Returns whether to go on.</param>
    /// <param name="speed">How many times faster than real time to run.</param>
    /// <param name="onStopped">Runs on the clock's thread, after the last tick.</param>
    public SoftwareClock(Func<bool> tick, double speed = 1, Action? onStopped = null) => Completion = DedicatedThread.Run(() =>
    {
        try
        {
            Run(tick, speed);
        }
        finally
        {
            onStopped?.Invoke();
        }
    });

    /// <summary>A tick that throws stops the clock, and fails this.</summary>
    public Task Completion { get; }

    /// <summary>For a speed that an application gives.</summary>
    public static double Checked(double speed) => speed is > 0 and <= MaxSpeed
        ? speed
        : throw new ArgumentOutOfRangeException(nameof(speed), speed, $"It must be above 0, and at most {MaxSpeed}.");

    /// <summary>Does not wait long for a tick that is stuck, such as one reading a silent pipe.</summary>
    public void Dispose()
    {
        isStopping = true;
        Task.WaitAny([Completion], StopTimeout);
    }

    private void Run(Func<bool> tick, double speed)
    {
        var start = Stopwatch.GetTimestamp();
        for (var ticks = 1L; !isStopping && tick(); ticks++)
        {
            if (ticks * TickMilliseconds / speed - Stopwatch.GetElapsedTime(start).TotalMilliseconds is > 0 and var early)
                Thread.Sleep((int)Math.Ceiling(early));
        }
    }
}
