using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Readback.Decoding;
using Readback.Realtime;
using Readback.Synthesis;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers Readback for dependency injection.</summary>
public static class ReadbackServices
{
    /// <summary>
    /// Adds one <see cref="Synthesizer"/>, one <see cref="VoiceLoop"/> that starts when it is first asked for, and a new
    /// <see cref="Recognizer"/> for each who asks. They log to the container's loggers, unless the options name one.
    /// </summary>
    /// <param name="grammar">What to listen for.</param>
    /// <param name="options">How to listen and speak.</param>
    public static IServiceCollection AddReadback(
        this IServiceCollection services, Grammar grammar, VoiceLoopOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(grammar);
        options ??= new VoiceLoopOptions();
        services.TryAddSingleton(grammar);
        services.TryAddSingleton(
            provider => options.Synthesizer ?? new Synthesizer(logger: new GuardedLogger(Logger(provider))));
        services.TryAddTransient(provider => options.Server is { } server
            ? new RemoteRecognizer(server, grammar, options.Recognition, Logger(provider))
            : new Recognizer(grammar, options.Recognition));
        services.TryAddSingleton(provider => VoiceLoop.Start(
            grammar, options with { Synthesizer = provider.GetRequiredService<Synthesizer>(), Logger = Logger(provider) }));
        return services;

        ILogger? Logger(IServiceProvider provider) =>
            options.Logger ?? provider.GetService<ILoggerFactory>()?.CreateLogger("Readback");
    }
}
