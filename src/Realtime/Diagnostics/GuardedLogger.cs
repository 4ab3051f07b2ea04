using Microsoft.Extensions.Logging;

namespace Readback.Realtime;

/// <summary>Keeps an application's logger from throwing on the loop's threads. Its failures can only be counted.</summary>
internal sealed class GuardedLogger(ILogger? inner) : ILogger
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => inner is not null;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        try
        {
            if (inner?.IsEnabled(logLevel) == true)
                inner.Log(logLevel, eventId, state, exception, formatter);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Metrics.Faults.Count();
        }
    }
}
