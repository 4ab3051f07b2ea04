using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Readback.Realtime;

namespace Readback.Cockpit;

/// <summary>
/// The loop's microphone and loudspeaker: the browser's while one is connected, and otherwise the host's if it has them.
/// </summary>
/// <param name="recording">Takes the place of both microphones.</param>
internal sealed class AudioRouter(RecordedInput? recording, ILogger logger) : IAudioInput, IAudioOutput
{
    /// <summary>Exact zeros would be reported as a microphone that is muted, when there is just none.</summary>
    private const float Inaudible = 1e-9f;

    private readonly IAudioInput hostInput = recording ?? AudioDevices.Microphone();
    private readonly IAudioOutput hostOutput = AudioDevices.Speaker();
    private readonly RouteSelector inputs = new();
    private readonly RouteSelector outputs = new();
    private readonly BacklogBuffer backlog = new();
    private Action<ReadOnlySpan<float>>? receive;
    private Action<Span<float>>? fill;
    private volatile Route lastInput = Route.Nowhere;
    private bool hasPlayedRecording;

    int IAudioInput.SampleRate => hostInput.SampleRate;

    /// <summary>The browser cancels its own echo, and neither a recording nor the timer has any.</summary>
    public bool IsEchoCancelled => recording is not null || lastInput != Route.Host;

    /// <summary>The browser is asked for this rate too.</summary>
    public int SampleRate => hostOutput.SampleRate;

    public string Source => inputs.Active switch
    {
        Route.Browser => "browser",
        Route.Host => recording is null ? "host" : "file",
        _ => "none",
    };

    public IDisposable Open(Action<ReadOnlySpan<float>> receive)
    {
        this.receive = receive;
        var silence = new float[hostInput.SampleRate * HostRoute.TickMilliseconds / 1000];
        Array.Fill(silence, Inaudible);
        return new HostRoute(OpenHostInput, () => inputs.IsAlive(Route.Host), () => Hear(Route.Nowhere, silence), logger);
    }

    public IDisposable Open(Action<Span<float>> fill)
    {
        this.fill = fill;
        var unheard = new float[SampleRate * HostRoute.TickMilliseconds / 1000];
        return new HostRoute(
            () => hostOutput.Open(samples => Play(Route.Host, samples)),
            () => outputs.IsAlive(Route.Host),
            () => Play(Route.Nowhere, unheard),
            logger);
    }

    /// <summary>Takes a block from the browser's microphone, and replaces it with as much for the browser to play.</summary>
    public void Exchange(Span<float> block)
    {
        if (recording is null)
            Hear(Route.Browser, backlog.Add(block, SampleRate, Stopwatch.GetElapsedTime(0)));
        Play(Route.Browser, block);
    }

    private IDisposable? OpenHostInput()
    {
        if (hasPlayedRecording)
            return null;
        hasPlayedRecording = recording is not null;
        return hostInput.Open(samples => Hear(Route.Host, samples));
    }

    private void Hear(Route route, ReadOnlySpan<float> samples)
    {
        lock (inputs)
        {
            if (!inputs.Claim(route))
                return;

            // The wait after a recording's end is silence, and no dropout: its last command still counts.
            if (recording is not null && (lastInput, route) == (Route.Host, Route.Nowhere))
                receive?.Invoke(new float[recording.SampleRate * RouteSelector.TimeoutMilliseconds / 1000]);
            lastInput = route;
            receive?.Invoke(samples);
        }
    }

    private void Play(Route route, Span<float> samples)
    {
        samples.Clear();
        lock (outputs)
        {
            if (outputs.Claim(route))
                fill?.Invoke(samples);
        }
    }
}
