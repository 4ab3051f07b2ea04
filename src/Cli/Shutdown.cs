using System.Runtime.InteropServices;
using Readback.Dsp;

namespace Readback.Cli;

/// <summary>
/// Ends the process on a signal. A command that can be cancelled gets a moment to finish its files. One that cannot, or does not
/// in time, or is signalled again, dies by the signal once the temporary files are gone.
/// </summary>
internal sealed class Shutdown : IDisposable
{
    /// <summary>
    /// SIGXFSZ, on Linux and macOS alike. Once it is handled, a write past the limit on a file's size just fails.
    /// </summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(5);

    private static Shutdown? current;

    private readonly CancellationTokenSource cancellation = new();
    private readonly TaskCompletionSource finished = new();
    private readonly List<PosixSignalRegistration> registrations;
    private readonly bool isCancellable;

    public Shutdown(bool isCancellable)
    {
        (this.isCancellable, current) = (isCancellable, this);
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Stop))];
        if (!OperatingSystem.IsWindows())
            registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
    }

    public CancellationToken Token => cancellation.Token;

    /// <summary>For a job that was cancelled before its end.</summary>
    public int ExitCode { get; private set; } = Cli.ExitCode.Interrupted;

    /// <summary>Stops as for a signal, since nobody reads the results any more.</summary>
    public static void StopForBrokenPipe()
    {
        if (Interlocked.Exchange(ref current, null) is { finished.Task.IsCompleted: false } running)
            _ = Task.Run(running.EndForBrokenPipe);
    }

    /// <summary>A command that failed may have left an input open, and with it the copy of a pipe.</summary>
    public void Dispose()
    {
        TemporaryFile.DeleteAll();
        finished.SetResult();
        registrations.ForEach(registration => registration.Dispose());
    }

    private void Stop(PosixSignalContext context) =>
        context.Cancel = TryCancel(context.Signal == PosixSignal.SIGINT ? Cli.ExitCode.Interrupted : Cli.ExitCode.Terminated);

    private void EndForBrokenPipe()
    {
        if (!TryCancel(Cli.ExitCode.BrokenPipe))
            Environment.Exit(Cli.ExitCode.BrokenPipe);
    }

    /// <summary>Returns whether the command has ended by itself.</summary>
    private bool TryCancel(int exitCode)
    {
        var mayEnd = isCancellable && !cancellation.IsCancellationRequested;
        if (mayEnd)
        {
            ExitCode = exitCode;
            _ = cancellation.CancelAsync();
        }

        var hasEnded = mayEnd && finished.Task.Wait(GracePeriod);
        TemporaryFile.DeleteAll();
        return hasEnded;
    }
}
