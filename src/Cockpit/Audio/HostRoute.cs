using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Readback.Cockpit;

/// <summary>
/// One of the host's devices, and a timer that stands in while it is away. The timer hides a failure from the loop's own
/// watchdog, so the device is opened again here.
/// </summary>
internal sealed partial class HostRoute : IDisposable
{
    public const int TickMilliseconds = 20;

    private const int MaxLateTicks = 50;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(2);

    private readonly Func<IDisposable?> open;
    private readonly ILogger logger;
    private readonly ManualResetEventSlim stopping = new();
    private readonly Timer timer;
    private readonly Stopwatch clock = new();
    private long ticks;
    private bool isAbsenceReported;

    /// <param name="open">Gives null if there is nothing more to open.</param>
    public HostRoute(Func<IDisposable?> open, Func<bool> isAlive, Action tick, ILogger logger)
    {
        (this.open, this.logger) = (open, logger);
        var device = TryOpen();
        timer = new Timer(_ => CatchUp(tick), null, dueTime: 5 * TickMilliseconds, TickMilliseconds);
        new Thread(() => Watch(device, isAlive)) { IsBackground = true }.Start();
    }

    public void Dispose()
    {
        timer.Dispose();
        stopping.Set();
    }

    [LoggerMessage(LogLevel.Information, "{Reason}; the page can use the browser's")]
    private static partial void LogAbsent(ILogger logger, string reason);

    /// <summary>A timer skips the ticks that it is late for, which the loop would take for a dropout.</summary>
    private void CatchUp(Action tick)
    {
        lock (clock)
        {
            clock.Start();
            var due = clock.ElapsedMilliseconds / TickMilliseconds;
            for (ticks = Math.Max(ticks, due - MaxLateTicks); ticks <= due; ticks++)
                tick();
        }
    }

    private void Watch(IDisposable? device, Func<bool> isAlive)
    {
        while (!stopping.Wait(CheckInterval))
        {
            if (device is not null && isAlive())
                continue;
            device?.Dispose();
            device = TryOpen();
        }

        device?.Dispose();
    }

    private IDisposable? TryOpen()
    {
        try
        {
            var device = open();
            isAbsenceReported = false;
            return device;
        }
        catch (ReadbackException error)
        {
            if (!isAbsenceReported)
                LogAbsent(logger, error.Message);
            isAbsenceReported = true;
            return null;
        }
    }
}
