namespace Readback.Cli;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int BadInput = 1;
    public const int WrongUsage = 2;

    /// <summary>Ctrl+C cut short a job that has an end of its own.</summary>
    public const int Interrupted = 130;

    /// <summary>The reader of standard output went away, as SIGPIPE would have said.</summary>
    public const int BrokenPipe = 141;

    /// <summary>SIGTERM cut such a job short.</summary>
    public const int Terminated = 143;
}
