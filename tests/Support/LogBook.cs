using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Readback.Tests;

/// <summary>A logger that keeps its lines.</summary>
internal sealed class LogBook : ILogger
{
    public ConcurrentQueue<string> Lines { get; } = [];

    public ConcurrentQueue<Exception> Errors { get; } = [];

    public LogLevel Level { get; init; } = LogLevel.Information;

    public bool Has(string words) => Lines.Any(line => line.Contains(words, StringComparison.Ordinal));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= Level;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        Lines.Enqueue(formatter(state, exception));
        if (exception is not null)
            Errors.Enqueue(exception);
    }
}
