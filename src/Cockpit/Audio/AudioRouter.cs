using Readback.Realtime;

namespace Readback.Cockpit;

/// <summary>
/// The loop's microphone and loudspeaker: the browser's while one is connected, and otherwise the host's if it has them.
/// </summary>
/// <param name="recording">Takes the place of both microphones.</param>
internal sealed class AudioRouter(RecordedInput? recording) : IAudioInput, IAudioOutput
{
    private const int TickMilliseconds = 20;

    private readonly IAudioInput hostInput = recording ?? AudioDevices.Microphone();
    private readonly IAudioOutput hostOutput = AudioDevices.Speaker();
    private readonly RouteSelector inputs = new();
    private readonly RouteSelector outputs = new();
    private Action<ReadOnlySpan<float>>? receive;
    private Action<Span<float>>? fill;
    private bool hasPlayedRecording;

    int IAudioInput.SampleRate => hostInput.SampleRate;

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
        var silence = new float[hostInput.SampleRate * TickMilliseconds / 1000];
        var canOpen = recording is null || !hasPlayedRecording;
        hasPlayedRecording = true;
        return new Routes(
            () => canOpen ? hostInput.Open(samples => Hear(Route.Host, samples)) : null, () => Hear(Route.Nowhere, silence));
    }

    public IDisposable Open(Action<Span<float>> fill)
    {
        this.fill = fill;
        var unheard = new float[SampleRate * TickMilliseconds / 1000];
        return new Routes(() => hostOutput.Open(samples => Play(Route.Host, samples)), () => Play(Route.Nowhere, unheard));
    }

    /// <summary>Takes a block from the browser's microphone, and replaces it with as much for the browser to play.</summary>
    public void Exchange(Span<float> block)
    {
        if (recording is null)
            Hear(Route.Browser, block);
        Play(Route.Browser, block);
    }

    private void Hear(Route route, ReadOnlySpan<float> samples)
    {
        lock (inputs)
        {
            if (inputs.Claim(route))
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

    /// <summary>The host's device, if it has one, and the timer.</summary>
    private sealed class Routes : IDisposable
    {
        private readonly IDisposable? device;
        private readonly Timer timer;

        public Routes(Func<IDisposable?> open, Action tick)
        {
            try
            {
                device = open();
            }
            catch (ReadbackException)
            {
                // The page says that there is no microphone, and offers the browser's.
            }

            timer = new Timer(_ => tick(), null, dueTime: 5 * TickMilliseconds, TickMilliseconds);
        }

        public void Dispose()
        {
            timer.Dispose();
            device?.Dispose();
        }
    }
}
