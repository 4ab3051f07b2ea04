using Microsoft.Extensions.Logging;

namespace Readback.Realtime;

/// <summary>Logs and counts faults, and logs recovery from them. It never throws.</summary>
internal sealed partial class FaultLog(ILogger? applicationLogger)
{
    private readonly ILogger logger = new GuardedLogger(applicationLogger);

    public void Fault(string what, Exception? error = null)
    {
        Metrics.Faults.Count();
        LogFault(error, what);
    }

    [LoggerMessage(LogLevel.Information, "{What}")]
    public partial void Recovery(string what);

    [LoggerMessage(LogLevel.Debug, "the {Kind} cannot be opened yet")]
    public partial void Retry(string kind, Exception error);

    [LoggerMessage(LogLevel.Warning, "{What}")]
    private partial void LogFault(Exception? error, string what);
}
