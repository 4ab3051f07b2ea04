using System.Runtime.InteropServices;
using System.Text;
using static Readback.Realtime.LibPulse;

namespace Readback.Realtime;

/// <summary>
/// PulseAudio, or PipeWire through its protocol, with at most one stream. miniaudio is not used for it: that dereferences null
/// when a device goes while it is being listed, and leaks file descriptors at each failure to connect.
/// </summary>
internal sealed class PulseAudioBackend : IAudioBackend
{
    private const int BytesPerMillisecond = sizeof(float) * AudioDevices.SampleRate / 1000;

    /// <summary>The server has 5 s to answer, in several waits, so that a process that was paused does not blame it.</summary>
    private const int MaxWaits = 10, WaitMilliseconds = 500;

    private static readonly byte[] ClientName = CString("Readback");

    private readonly nint loop;
    private readonly nint context;
    private readonly float[] block = new float[AudioDevices.SampleRate / 10];
    private readonly AutoResetSignal stateChanged = new();
    private readonly StateCallback onStateChanged;
    private nint stream;
    private (BufferAttributes Busy, BufferAttributes Idle) buffers;
    private bool isPacedIdle;

    /// <summary>Held so that it is not collected while the library can call it.</summary>
    private RequestCallback? onRequest;

    private PulseAudioBackend()
    {
        onStateChanged = (_, _) => stateChanged.Set();
        loop = pa_threaded_mainloop_new();
        context = loop == 0 ? 0 : pa_context_new(pa_threaded_mainloop_get_api(loop), ClientName);
    }

    /// <summary>Null if no server is running.</summary>
    /// <exception cref="ReadbackException">One is, but does not answer.</exception>
    public static PulseAudioBackend? Connect()
    {
        if (!IsLoadable)
            return null;
        var (backend, isConnected) = (new PulseAudioBackend(), false);
        try
        {
            isConnected = backend.TryConnect();
            return isConnected ? backend : null;
        }
        finally
        {
            if (!isConnected)
                backend.Dispose();
        }
    }

    public IReadOnlyList<Endpoint> Enumerate()
    {
        var (source, sink) = ("", "");
        Query<ServerInfoCallback>(pa_context_get_server_info, (_, pointer, _) =>
        {
            var info = pointer == 0 ? default : Marshal.PtrToStructure<ServerInfo>(pointer);
            (source, sink) = (TextAt(info.DefaultSource), TextAt(info.DefaultSink));
        });

        // These override the server's defaults for one program. PULSE_SOURCE may name a monitor on purpose.
        var chosen = Environment.GetEnvironmentVariable("PULSE_SOURCE") is { Length: > 0 } name ? name : null;
        sink = Environment.GetEnvironmentVariable("PULSE_SINK") is { Length: > 0 } chosenSink ? chosenSink : sink;
        return
        [
            .. QueryDevices(pa_context_get_source_info_list).Select(device => new Endpoint(
                device.Id,
                new(device.Name, IsInput: true, device.Id == (chosen ?? source)),
                IsMonitor: device.Id != chosen && device.Id.EndsWith(".monitor", StringComparison.Ordinal))),
            .. QueryDevices(pa_context_get_sink_info_list).Select(
                device => new Endpoint(device.Id, new(device.Name, IsInput: false, device.Id == sink))),
        ];
    }

    /// <summary>
    /// When a microphone goes, the server would move its stream to another source, even a monitor, in mid-word and unannounced.
    /// A stream that names its source is ended instead.
    /// </summary>
    public bool RoutesDefault(bool isInput) => !isInput;

    public Endpoint? LoopbackOf(Endpoint speaker) => speaker with { Id = $"{speaker.Id}.monitor", IsMonitor = true };

    public void Capture(Endpoint? endpoint, int channels, Action<ReadOnlySpan<float>> receive) => OpenStream(
        channels,
        (_, _, _) => ReadFragments(receive),
        callback =>
        {
            pa_stream_set_read_callback(stream, callback, 0);
            buffers = (CaptureBuffer(channels, 30), CaptureBuffer(channels, 70));
            return pa_stream_connect_record(stream, NameOf(endpoint), buffers.Busy, FlagsFor(endpoint));
        });

    public void Play(Endpoint? endpoint, Action<Span<float>> fill) => OpenStream(
        channels: 1,
        (_, bytes, _) => WriteBlocks(fill, (int)bytes / sizeof(float)),
        callback =>
        {
            pa_stream_set_write_callback(stream, callback, 0);
            buffers = (RenderBuffer(40, 5), RenderBuffer(140, 35));
            return pa_stream_connect_playback(stream, NameOf(endpoint), buffers.Busy, FlagsFor(endpoint), 0, 0);
        });

    /// <summary>
    /// The server wakes every client of a device as often as its most eager one asks, which is most of an idle loop's work.
    /// </summary>
    public void Pace(bool isIdle)
    {
        if (isIdle == isPacedIdle)
            return;
        isPacedIdle = isIdle;
        if (pa_stream_set_buffer_attr(stream, isIdle ? buffers.Idle : buffers.Busy, 0, 0) is not 0 and var operation)
            pa_operation_unref(operation);
    }

    /// <summary>The library's thread is stopped first, so no callback is out when the rest is freed.</summary>
    public void Dispose()
    {
        if (loop == 0)
            return;
        pa_threaded_mainloop_stop(loop);
        if (context != 0)
        {
            pa_context_disconnect(context);
            if (stream != 0)
                pa_stream_unref(stream);
            pa_context_unref(context);
        }

        pa_threaded_mainloop_free(loop);
        GC.KeepAlive(onRequest);
        GC.KeepAlive(onStateChanged);
    }

    /// <summary>The server sends half a fragment at a time, and keeps half a second for a client that is late.</summary>
    private static BufferAttributes CaptureBuffer(int channels, int fragmentMilliseconds) => new(
        MaxLength: 500 * channels * BytesPerMillisecond, Unset, Unset, Unset,
        fragmentMilliseconds * channels * BytesPerMillisecond);

    private static BufferAttributes RenderBuffer(int targetMilliseconds, int requestMilliseconds) =>
        new(Unset, targetMilliseconds * BytesPerMillisecond, Unset, requestMilliseconds * BytesPerMillisecond, Unset);

    private static byte[] CString(string text) => Encoding.UTF8.GetBytes($"{text}\0");

    private static string TextAt(nint pointer) => Marshal.PtrToStringUTF8(pointer) ?? "";

    private static byte[]? NameOf(Endpoint? endpoint) => endpoint is null ? null : CString(endpoint.Id);

    private static int FlagsFor(Endpoint? endpoint) => StreamAdjustLatency | (endpoint is null ? 0 : StreamDontMove);

    private bool TryConnect()
    {
        if (context == 0 || pa_context_connect(context, 0, ContextNoAutospawn, 0) < 0 || pa_threaded_mainloop_start(loop) < 0)
            return false;
        using var held = Lock();
        return Reaches(ContextReady, context, pa_context_get_state, pa_context_set_state_callback);
    }

    private List<(string Id, string Name)> QueryDevices(Func<nint, nint, nint, nint> list)
    {
        var devices = new List<(string, string)>();
        Query<DeviceInfoCallback>(list, (_, pointer, _, _) =>
        {
            if (pointer != 0 && Marshal.PtrToStructure<DeviceInfo>(pointer) is var info)
                devices.Add((TextAt(info.Name), TextAt(info.Description)));
        });
        return devices;
    }

    private void Query<TCallback>(Func<nint, nint, nint, nint> start, TCallback callback)
        where TCallback : Delegate
    {
        using var held = Lock();
        var operation = start(context, Marshal.GetFunctionPointerForDelegate(callback), 0);
        if (operation == 0)
            throw LastError();
        try
        {
            if (!Reaches(OperationDone, operation, pa_operation_get_state, pa_operation_set_state_callback))
                throw LastError();
        }
        finally
        {
            if (pa_operation_get_state(operation) == OperationRunning)
                pa_operation_cancel(operation);
            pa_operation_unref(operation);
            GC.KeepAlive(callback);
        }
    }

    private void OpenStream(int channels, RequestCallback callback, Func<nint, int> connect)
    {
        using var held = Lock();
        onRequest = callback;
        var format = new SampleSpec(Float32LittleEndian, AudioDevices.SampleRate, (byte)channels);
        stream = pa_stream_new(context, ClientName, format, 0);
        if (stream == 0 || connect(Marshal.GetFunctionPointerForDelegate(callback)) < 0
            || !Reaches(StreamReady, stream, pa_stream_get_state, pa_stream_set_state_callback))
            throw LastError();
    }

    private void ReadFragments(Action<ReadOnlySpan<float>> receive)
    {
        while (pa_stream_peek(stream, out var data, out var bytes) == 0 && bytes > 0)
        {
            // A fragment without data is a hole, which then shows as a dropout.
            for (var (at, length) = (0, (int)bytes / sizeof(float)); data != 0 && at < length; at += block.Length)
            {
                var count = Math.Min(block.Length, length - at);
                Marshal.Copy(data + at * sizeof(float), block, 0, count);
                receive(block.AsSpan(0, count));
            }

            if (pa_stream_drop(stream) < 0)
                return;
        }
    }

    private void WriteBlocks(Action<Span<float>> fill, int length)
    {
        for (var at = 0; at < length; at += block.Length)
        {
            var count = Math.Min(block.Length, length - at);
            fill(block.AsSpan(0, count));
            if (pa_stream_write(stream, block, count * sizeof(float), free: 0, offset: 0, seekMode: 0) < 0)
                return;
        }
    }

    /// <summary>
    /// Waits for a context, a stream or an operation to reach a state; false if it fails instead. PulseAudio numbers the states
    /// in the order in which they come, with the failures last. The lock must be held.
    /// </summary>
    private bool Reaches(int wanted, nint subject, Func<nint, int> stateOf, Action<nint, nint, nint> setStateCallback)
    {
        setStateCallback(subject, Marshal.GetFunctionPointerForDelegate(onStateChanged), 0);
        for (var timeouts = 0; stateOf(subject) < wanted;)
        {
            if (timeouts == MaxWaits)
                throw new ReadbackException("the sound server does not answer");
            pa_threaded_mainloop_unlock(loop);
            timeouts += stateChanged.Wait(WaitMilliseconds) ? 0 : 1;
            pa_threaded_mainloop_lock(loop);
        }

        return stateOf(subject) == wanted;
    }

    private DisposeAction Lock()
    {
        pa_threaded_mainloop_lock(loop);
        return new DisposeAction(() => pa_threaded_mainloop_unlock(loop));
    }

    private ReadbackException LastError() => new($"the sound server failed: {TextAt(pa_strerror(pa_context_errno(context)))}");
}
