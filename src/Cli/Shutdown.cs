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

    private readonly CancellationTokenSource cancellation = new();
    private readonly TaskCompletionSource finished = new();
    private readonly List<PosixSignalRegistration> registrations;
    private readonly bool isCancellable;

    public Shutdown(bool isCancellable)
    {
        this.isCancellable = isCancellable;
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Stop))];
        if (!OperatingSystem.IsWindows())
            registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
    }

    public CancellationToken Token => cancellation.Token;

    /// <summary>For a job that was cancelled before its end.</summary>
    public int ExitCode { get; private set; } = Cli.ExitCode.Interrupted;

    /// <summary>A command that failed may have left an input open, and with it the copy of a pipe.</summary>
    public void Dispose()
    {
        TemporaryFile.DeleteAll();
        finished.SetResult();
        registrations.ForEach(registration => registration.Dispose());
    }

    private void Stop(PosixSignalContext context)
    {
        if (isCancellable && !cancellation.IsCancellationRequested)
        {
            ExitCode = context.Signal == PosixSignal.SIGINT ? Cli.ExitCode.Interrupted : Cli.ExitCode.Terminated;
            _ = cancellation.CancelAsync();
            context.Cancel = finished.Task.Wait(GracePeriod);
        }

        TemporaryFile.DeleteAll();
    }
}
