using System.Runtime.ExceptionServices;

namespace Readback.Realtime;

/// <summary>
/// An open device of the sound system, which follows a change of the default one. One thread makes every call on its native
/// objects, so none can be freed while a call is out, however long a frozen sound server takes to answer.
/// </summary>
internal sealed class DeviceStream : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    /// <summary>Long enough to count as a dropout, so that no command is spliced from two microphones.</summary>
    private static readonly TimeSpan SwitchPause = TimeSpan.FromMilliseconds(300);

    private readonly Func<IAudioBackend?> connect;
    private readonly DeviceSelector selector;
    private readonly Action<ReadOnlySpan<float>>? receive;
    private readonly Action<Span<float>>? fill;
    private readonly Func<bool> isIdle;
    private readonly StereoChannel channel;
    private readonly int loopbackChannels;
    private readonly float[] picked = new float[AudioDevices.SampleRate / 50];
    private readonly ManualResetEventSlim stopping = new(false, spinCount: 0);
    private readonly TaskCompletionSource opened = new();
    private readonly Thread owner;
    private ExceptionDispatchInfo? callbackFailure;
    private volatile IAudioBackend? latestBackend;
    private volatile Exception? reopenFailure;

    private DeviceStream(
        Func<IAudioBackend?> connect,
        DeviceSelector selector,
        Func<bool> isIdle,
        Action<ReadOnlySpan<float>>? receive = null,
        Action<Span<float>>? fill = null,
        StereoChannel channel = StereoChannel.Both,
        int loopbackChannels = 1)
    {
        (this.isIdle, this.channel, this.loopbackChannels) = (isIdle, channel, loopbackChannels);
        (this.connect, this.selector, this.receive, this.fill) = (connect, selector, receive, fill);
        owner = new Thread(Run) { IsBackground = true, Name = $"Readback {selector.Kind}" };
        owner.Start();
        opened.Task.GetAwaiter().GetResult();
    }

    /// <summary>Why the callbacks have stopped, if that is known.</summary>
    public Exception? Failure => reopenFailure ?? latestBackend?.Failure;

    /// <param name="connect">Gives null if there is no sound system.</param>
    /// <param name="isIdle">Whether longer blocks would do for now.</param>
    /// <exception cref="ReadbackException">The device cannot be opened.</exception>
    public static DeviceStream Capture(
        Func<IAudioBackend?> connect,
        string? name,
        Action<ReadOnlySpan<float>> receive,
        Func<bool> isIdle,
        StereoChannel channel = default) =>
        new(connect, new DeviceSelector(name, IsInput: true), isIdle, receive, channel: channel);

    /// <summary>Records what a loudspeaker plays.</summary>
    /// <inheritdoc cref="Capture"/>
    public static DeviceStream Loopback(
        Func<IAudioBackend?> connect, string? name, int channels, Action<ReadOnlySpan<float>> receive, Func<bool> isIdle) =>
        new(connect, new DeviceSelector(name, IsInput: false), isIdle, receive, loopbackChannels: channels);

    /// <inheritdoc cref="Capture"/>
    public static DeviceStream Play(Func<IAudioBackend?> connect, string? name, Action<Span<float>> fill, Func<bool> isIdle) =>
        new(connect, new DeviceSelector(name, IsInput: false), isIdle, fill: fill);

    /// <summary>Waits for the sound system to let go. If the callback threw, which stopped the stream, it throws that.</summary>
    public void Dispose()
    {
        stopping.Set();
        owner.Join();
        Interlocked.Exchange(ref callbackFailure, null)?.Throw();
    }

    private static ReadbackException NoLoopback() => new("this sound system cannot record what a speaker plays");

    /// <summary>A failure after the first opening just ends the callbacks, as a device that dies does.</summary>
    private void Run()
    {
        try
        {
            do
                StreamUntilChanged();
            while (!stopping.Wait(SwitchPause));
        }
        catch (Exception error)
        {
            reopenFailure = error;

            // Each sound library has its own exceptions, and all mean the same to a user.
            opened.TrySetException(error as ReadbackException
                ?? new($"the {selector.Kind} cannot be opened: {error.Message.ReplaceLineEndings(" ")}", error));
        }
    }

    private void StreamUntilChanged()
    {
        using var backend = latestBackend = connect() ?? throw selector.NotFound();
        var selected = selector.Select(backend.Enumerate());
        var isRouted = selector.Name is null && backend.RoutesDefault(isInput: fill is null);
        var endpoint = isRouted ? null : selected;
        if (fill is not null)
            backend.Play(endpoint, OnRender);
        else if (!selector.IsInput)
            backend.Capture(backend.LoopbackOf(selected) ?? throw NoLoopback(), loopbackChannels, OnCapture);
        else if (channel == StereoChannel.Both)
            backend.Capture(endpoint, channels: 1, OnCapture);
        else
            backend.Capture(endpoint, channels: 2, OnStereoCapture);
        opened.TrySetResult();

        var interval = selector.Name is null && !isRouted ? PollInterval : Timeout.InfiniteTimeSpan;
        while (!stopping.Wait(interval) && selector.Select(backend.Enumerate()).Id == selected.Id)
            continue;
    }

    private void OnCapture(ReadOnlySpan<float> samples) => Invoke(receive!, samples);

    private void OnStereoCapture(ReadOnlySpan<float> interleaved)
    {
        while (Math.Min(picked.Length, interleaved.Length / 2) is > 0 and var count)
        {
            for (var i = 0; i < count; i++)
                picked[i] = interleaved[2 * i + (channel == StereoChannel.Right ? 1 : 0)];
            OnCapture(picked.AsSpan(0, count));
            interleaved = interleaved[(2 * count)..];
        }
    }

    private void OnRender(Span<float> samples)
    {
        samples.Clear();
        Invoke(fill!, samples);
    }

    /// <summary>An exception that reached the native caller would abort the process.</summary>
    private void Invoke<TSpan>(Action<TSpan> callback, TSpan samples)
        where TSpan : allows ref struct
    {
        try
        {
            if (!stopping.IsSet)
                callback(samples);
            latestBackend?.Pace(isIdle());
        }
        catch (Exception error)
        {
            callbackFailure = ExceptionDispatchInfo.Capture(error);
            stopping.Set();
        }
    }
}
