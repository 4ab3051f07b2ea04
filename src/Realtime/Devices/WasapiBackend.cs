using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using NAudio.CoreAudioApi;
using NAudio.Wave;

namespace Readback.Realtime;

/// <summary>Windows, through NAudio. In shared mode the system converts to and from the device's own format.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WasapiBackend : IAudioBackend
{
    private const int BufferMilliseconds = 30;

    private static readonly WaveFormat Format = WaveFormat.CreateIeeeFloatWaveFormat(AudioDevices.SampleRate, 1);

    public IReadOnlyList<AudioDevice> List() => [.. Endpoints().Select(endpoint => endpoint.Listed)];

    public IDisposable Capture(string? name, Action<ReadOnlySpan<float>> receive)
    {
        var recorder = new WasapiRecorderBuilder()
            .WithDevice(Find(name, isInput: true)).WithSharedMode().WithEventSync()
            .WithFormat(Format).WithBufferLength(BufferMilliseconds).Build();
        recorder.DataAvailable += (bytes, _, _, _) => receive(MemoryMarshal.Cast<byte, float>(bytes));
        recorder.StartRecording();
        return recorder;
    }

    public IDisposable Play(string? name, Action<Span<float>> fill)
    {
        var player = new WasapiPlayerBuilder()
            .WithDevice(Find(name, isInput: false)).WithSharedMode().WithEventSync().WithLatency(BufferMilliseconds).Build();
        player.Init(new Source(fill));
        player.Play();
        return player;
    }

    private static List<(MMDevice Device, AudioDevice Listed)> Endpoints()
    {
        using var system = new MMDeviceEnumerator();
        return
        [
            .. from flow in (DataFlow[])[DataFlow.Capture, DataFlow.Render]
               let usual = system.HasDefaultAudioEndpoint(flow, Role.Console)
                   ? system.GetDefaultAudioEndpoint(flow, Role.Console).ID
                   : null
               from device in system.EnumerateAudioEndPoints(flow, DeviceState.Active)
               select (device, new AudioDevice(device.FriendlyName, flow == DataFlow.Capture, device.ID == usual)),
        ];
    }

    private static MMDevice Find(string? name, bool isInput)
    {
        var endpoints = Endpoints();
        return endpoints[AudioDevices.Find(endpoints.ConvertAll(endpoint => endpoint.Listed), name, isInput)].Device;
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
