using Microsoft.Extensions.Logging;
using Spectre.Console;

namespace Readback.Cli;

/// <summary>Everything that is not a result: it goes to standard error, one line at a time.</summary>
internal sealed class Messages : ILogger
{
    private static readonly Lazy<IAnsiConsole> Rich = new(
        () => AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }));

    public static Messages Logger { get; } = new();

    /// <summary>For meters and progress bars; null if standard error is no terminal.</summary>
    public static IAnsiConsole? Terminal =>
        Console.IsErrorRedirected || !Rich.Value.Profile.Capabilities.Ansi ? null : Rich.Value;

    public static void Note(string line) => StatusLine.WriteAbove(Console.Error, Printable(line));

    public static void Warning(string line) => Note($"warning: {line}");

    public static void Error(string line) => Note($"error: {line}");

    /// <summary>A file's name, or a word from a grammar, must not be able to break a line or steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => Steers(character) ? '\uFFFD' : character));

    /// <summary>Control characters, those that end a line, and those that set the direction of the text after them.</summary>
    public static bool Steers(char character) => char.IsControl(character)
        || character is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var cause = exception is null ? "" : $": {exception.Message}";
        if (IsEnabled(logLevel))
            Note($"{(logLevel >= LogLevel.Warning ? "warning: " : "")}{formatter(state, exception)}{cause}");
    }
}
