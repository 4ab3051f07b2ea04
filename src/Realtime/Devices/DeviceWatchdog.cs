namespace Readback.Realtime;

/// <summary>
/// Keeps one device open. If its callbacks stop or it is unplugged, that is reported, and it is opened again when it can
/// be.
/// </summary>
internal sealed class DeviceWatchdog : IDisposable
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MaxClose = TimeSpan.FromMilliseconds(500);

    /// <summary>Counted in checks and not in time, so that a process that was itself paused does not blame the device.</summary>
    private const int QuietChecksBeforeFault = 2;
    private const int ChecksPerRollCall = 4;

    private readonly string kind;
    private readonly Func<DeviceWatchdog, int, IDisposable> open;
    private readonly Telemetry telemetry;
    private readonly ManualResetEventSlim stopping = new(false, spinCount: 0);
    private readonly Thread watchdog;
    private volatile IDisposable? connection;
    private volatile int generation;
    private volatile int quietChecks;

    /// <param name="open">Opens the device with a callback that calls <see cref="Beat"/> with the number it was given.</param>
    private DeviceWatchdog(string kind, Func<DeviceWatchdog, int, IDisposable> open, Telemetry telemetry)
    {
        (this.kind, this.open, this.telemetry) = (kind, open, telemetry);
        connection = open(this, generation);
        watchdog = new Thread(Watch) { IsBackground = true, Name = $"Readback {kind} watchdog" };
        watchdog.Start();
    }

    public bool IsUp => connection is not null;

    /// <exception cref="ReadbackException">The device cannot be opened this first time.</exception>
    public static DeviceWatchdog ToMicrophone(IAudioInput input, Action<ReadOnlySpan<float>> receive, Telemetry telemetry) => new(
        "microphone",
        (link, generation) => input.Open(samples =>
        {
            if (link.Beat(generation))
                receive(samples);
        }),
        telemetry);

    /// <inheritdoc cref="ToMicrophone"/>
    public static DeviceWatchdog ToSpeaker(IAudioOutput output, Action<Span<float>> fill, Telemetry telemetry) => new(
        "speaker",
        (link, generation) => output.Open(samples =>
        {
            if (link.Beat(generation))
                fill(samples);
            else
                samples.Clear();
        }),
        telemetry);

    public void Dispose()
    {
        stopping.Set();
        watchdog.Join(2 * MaxClose);
    }

    /// <summary>Notes a sign of life. Returns false to a callback of an old connection, which must then touch nothing.</summary>
    private bool Beat(int ofGeneration)
    {
        if (ofGeneration != generation)
            return false;
        quietChecks = 0;
        return true;
    }

    private void Watch()
    {
        for (var checks = 1; !stopping.Wait(CheckInterval); checks++)
        {
            if (connection is null)
                TryReopen();
            else if (Interlocked.Increment(ref quietChecks) > QuietChecksBeforeFault)
                Fail("has stopped");
            else if (checks % ChecksPerRollCall == 0 && IsUnplugged(connection))
                Fail("was unplugged");
        }

        Close();
    }

    /// <summary>A sound server that has died may never answer, which the lack of callbacks will show.</summary>
    private static bool IsUnplugged(IDisposable device) => device is IRemovable removable && Briefly(() => !removable.IsPresent);

    /// <summary>Calls into a sound library, but does not trust it to return, or not to throw.</summary>
    private static bool Briefly(Func<bool> call)
    {
        var task = Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return Task.WaitAny([task], MaxClose) == 0 && task.Exception is null && task.Result;
    }

    private void Fail(string how)
    {
        telemetry.Fault($"the {kind} {how}; trying to open it again");
        Close();
    }

    private void Close()
    {
        var old = connection;
        connection = null;
        Interlocked.Increment(ref generation);
        Briefly(() =>
        {
            old?.Dispose();
            return true;
        });
    }

    private void TryReopen()
    {
        try
        {
            quietChecks = 0;
            connection = open(this, generation);
            telemetry.Recovery($"the {kind} is open again");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            telemetry.Retry(kind, error);
        }
    }
}
