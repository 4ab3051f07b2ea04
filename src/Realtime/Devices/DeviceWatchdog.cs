namespace Readback.Realtime;

/// <summary>Keeps one device open. If its callbacks stop, that is reported, and it is opened again when it can be.</summary>
internal sealed class DeviceWatchdog : IDisposable
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromMilliseconds(500);

    /// <summary>Counted in checks and not in time, so that a process that was itself paused does not blame the device.</summary>
    private const int MaxMissedChecks = 2;

    private readonly string kind;
    private readonly Func<DeviceWatchdog, int, IDisposable> open;
    private readonly FaultLog log;
    private readonly ManualResetEventSlim stopping = new(false, spinCount: 0);
    private readonly Thread thread;
    private volatile IDisposable? stream;
    private volatile int generation;
    private volatile int missedChecks;
    private int isInCallback;

    /// <param name="open">Opens the device with a callback that hands <see cref="Forward"/> the generation it was given.</param>
    private DeviceWatchdog(string kind, Func<DeviceWatchdog, int, IDisposable> open, FaultLog log)
    {
        (this.kind, this.open, this.log) = (kind, open, log);
        stream = open(this, generation);
        thread = new Thread(Watch) { IsBackground = true, Name = $"Readback {kind} watchdog" };
        thread.Start();
    }

    public bool IsUp => stream is not null;

    /// <param name="isIdle">Whether nothing is likely to be heard or played soon.</param>
    /// <exception cref="ReadbackException">The device cannot be opened this first time.</exception>
    public static DeviceWatchdog ForInput(
        string kind, IAudioInput input, Action<ReadOnlySpan<float>> receive, Func<bool> isIdle, FaultLog log) =>
        new(kind, (watchdog, generation) => input.Open(samples => watchdog.Forward(generation, receive, samples), isIdle), log);

    /// <inheritdoc cref="ForInput"/>
    public static DeviceWatchdog ForSpeaker(IAudioOutput output, Action<Span<float>> fill, Func<bool> isIdle, FaultLog log)
    {
        return new DeviceWatchdog("speaker", Open, log);

        IDisposable Open(DeviceWatchdog watchdog, int generation) => output.Open(
            samples =>
            {
                samples.Clear();
                watchdog.Forward(generation, fill, samples);
            },
            isIdle);
    }

    public void Dispose()
    {
        stopping.Set();
        thread.Join(2 * CloseTimeout);
    }

    /// <summary>
    /// Takes a callback as a heartbeat and passes it on. The queues allow one caller, so a stream that was given up is ignored,
    /// and a new one is too while the old one's last callback is still out.
    /// </summary>
    private void Forward<TSpan>(int ofGeneration, Action<TSpan> callback, TSpan samples)
        where TSpan : allows ref struct
    {
        if (ofGeneration != generation || Interlocked.Exchange(ref isInCallback, 1) == 1)
            return;
        try
        {
            missedChecks = 0;
            callback(samples);
        }
        finally
        {
            Volatile.Write(ref isInCallback, 0);
        }
    }

    private void Watch()
    {
        while (!stopping.Wait(CheckInterval))
        {
            if (stream is null)
            {
                TryReopen();
            }
            else if (Interlocked.Increment(ref missedChecks) > MaxMissedChecks)
            {
                log.Fault($"the {kind} has stopped; trying to open it again", (stream as DeviceStream)?.Failure);
                Close();
            }
        }

        Close();
    }

    /// <summary>A device that has failed is not trusted to return from being closed, or not to throw.</summary>
    private void Close()
    {
        var old = stream;
        stream = null;
        Interlocked.Increment(ref generation);
        if (old is null)
            return;
        var closing = DedicatedThread.Run(old.Dispose);
        if (Task.WaitAny([closing], CloseTimeout) == 0 && closing.Exception is { } failure)
            log.Fault($"the {kind} failed to close", failure.InnerException);
    }

    private void TryReopen()
    {
        try
        {
            missedChecks = 0;
            stream = open(this, generation);
            log.Recovery($"the {kind} is open again");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            log.Retry(kind, error);
        }
    }
}
