using System.Collections.Concurrent;
using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>The command-line tool as a process that runs until it is stopped, with its lines as they come.</summary>
internal sealed class RunningTool : IDisposable
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(60);

    public RunningTool(IReadOnlyDictionary<string, string>? environment, params string[] arguments)
        : this(Subprocess.Start(Places.Tool, arguments, environment))
    {
    }

    public RunningTool(Process process)
    {
        Process = process;
        Process.OutputDataReceived += (_, line) => Keep(Output, line.Data);
        Process.ErrorDataReceived += (_, line) => Keep(Errors, line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public ConcurrentQueue<string> Output { get; } = [];

    public ConcurrentQueue<string> Errors { get; } = [];

    public async Task UntilAsync(Func<bool> condition)
    {
        for (var start = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(5))
        {
            if (Stopwatch.GetElapsedTime(start) > MaxWait)
                throw new TimeoutException($"Gave up waiting. It printed:\n{string.Join('\n', Output.Concat(Errors))}");
        }
    }

    public Task UntilItSaysAsync(string words) =>
        UntilAsync(() => Errors.Any(line => line.Contains(words, StringComparison.Ordinal)));

    /// <summary>Returns the address that a server says it is listening on.</summary>
    public async Task<Uri> UntilListeningAsync()
    {
        await UntilItSaysAsync("listening");
        return new Uri(Errors.SelectMany(line => line.Split(' ')).First(word => word.Contains("://", StringComparison.Ordinal)));
    }

    /// <summary>Sends SIGTERM, which Windows lacks, and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        Subprocess.Terminate(Process);
        await Process.WaitForExitAsync().WaitAsync(MaxWait);
        return Process.ExitCode;
    }

    public void Dispose()
    {
        // Windows cannot delete the files of a process that is still ending.
        Process.Kill();
        Process.WaitForExit(MaxWait);
        Process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
            lines.Enqueue(line);
    }
}
