using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using NAudio.CoreAudioApi;
using NAudio.Wave;

namespace Readback.Realtime;

/// <summary>Windows, through NAudio. In shared mode the system converts to and from the device's own format.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WasapiBackend : IAudioBackend
{
    /// <summary>Beside a game, a thread can be kept waiting for two or three of its frames.</summary>
    private const int RenderMilliseconds = 50;

    /// <summary>The task of the Multimedia Class Scheduler, which runs the streams' threads ahead of ordinary ones.</summary>
    private const string Scheduling = "Pro Audio";

    /// <summary>Packets are read as they come, so this adds no delay. It is how late the reader may be.</summary>
    private const int CaptureMilliseconds = 200;

    private static readonly WaveFormat Format = WaveFormat.CreateIeeeFloatWaveFormat(AudioDevices.SampleRate, 1);

    private readonly MMDeviceEnumerator enumerator = new();

    /// <summary>The COM objects of the open streams, the last made on top.</summary>
    private readonly Stack<IDisposable> owned = [];

    public Exception? Failure { get; private set; }

    public IReadOnlyList<Endpoint> Enumerate() => [.. Enumerate(DataFlow.Capture), .. Enumerate(DataFlow.Render)];

    /// <summary>A WASAPI stream stays on the endpoint that it was opened on.</summary>
    public bool RoutesDefault(bool isInput) => false;

    public Endpoint? LoopbackOf(Endpoint speaker) => speaker;

    public void Capture(Endpoint? endpoint, int channels, Action<ReadOnlySpan<float>> receive)
    {
        var builder = new WasapiRecorderBuilder();
        if (endpoint is { Device.IsInput: false })
        {
            // A loopback gives no packets while nothing is played, which would pass for a dead device.
            Play(endpoint, samples => samples.Clear());
            builder = builder.WithLoopbackCapture();
        }

        var recorder = Own(builder
            .WithDevice(Open(endpoint)).WithSharedMode().WithEventSync().WithMmcssThreadPriority(Scheduling)
            .WithFormat(WaveFormat.CreateIeeeFloatWaveFormat(AudioDevices.SampleRate, channels))
            .WithBufferLength(CaptureMilliseconds).Build());
        var silence = new float[channels * AudioDevices.SampleRate];
        recorder.DataAvailable += (bytes, flags, _, _) =>
        {
            // The bytes of a packet that is flagged as silent are undefined.
            var samples = MemoryMarshal.Cast<byte, float>(bytes);
            receive((flags & AudioClientBufferFlags.Silent) == 0 ? samples : silence.AsSpan(0, samples.Length));
        };
        recorder.RecordingStopped += NoteStop;
        recorder.StartRecording();
    }

    public void Play(Endpoint? endpoint, Action<Span<float>> fill)
    {
        var player = Own(new WasapiPlayerBuilder()
            .WithDevice(Open(endpoint)).WithSharedMode().WithEventSync().WithMmcssThreadPriority(Scheduling)
            .WithLatency(RenderMilliseconds).Build());
        player.Init(new Source(fill));
        player.PlaybackStopped += NoteStop;
        player.Play();
    }

    public void Dispose()
    {
        while (owned.TryPop(out var item))
            item.Dispose();
        enumerator.Dispose();
    }

    private void NoteStop(object? sender, StoppedEventArgs stop) => Failure ??= stop.Exception;

    private List<Endpoint> Enumerate(DataFlow flow)
    {
        using var usual = enumerator.TryGetDefaultAudioEndpoint(flow, Role.Console, out var found) ? found : null;
        var endpoints = new List<Endpoint>();
        foreach (var device in enumerator.EnumerateAudioEndPoints(flow, DeviceState.Active))
        {
            using (device)
                endpoints.Add(new(device.ID, new(device.FriendlyName, flow == DataFlow.Capture, device.ID == usual?.ID)));
        }

        return endpoints;
    }

    private MMDevice Open(Endpoint? endpoint) =>
        Own(enumerator.GetDevice(endpoint?.Id ?? throw new ArgumentNullException(nameof(endpoint))));

    private T Own<T>(T item)
        where T : IDisposable
    {
        owned.Push(item);
        return item;
    }

    private sealed class Source(Action<Span<float>> fill) : IWaveProvider
    {
        public WaveFormat WaveFormat => Format;

        public int Read(Span<byte> buffer)
        {
            fill(MemoryMarshal.Cast<byte, float>(buffer));
            return buffer.Length;
        }
    }
}
