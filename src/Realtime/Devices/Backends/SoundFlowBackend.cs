using System.Runtime.InteropServices;
using SoundFlow.Abstracts;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Backends.MiniAudio.Devices;
using SoundFlow.Backends.MiniAudio.Enums;
using SoundFlow.Enums;
using SoundFlow.Structs;

namespace Readback.Realtime;

/// <summary>ALSA or Core Audio, through SoundFlow's miniaudio.</summary>
internal sealed class SoundFlowBackend(MiniAudioEngine engine, MiniAudioBackend system) : IAudioBackend
{
    private static readonly AudioFormat Format =
        new() { Format = SampleFormat.F32, Channels = 1, Layout = ChannelLayout.Mono, SampleRate = AudioDevices.SampleRate };

    private readonly Dictionary<Endpoint, DeviceInfo> natives = [];
    private readonly TaskCompletionSource started = new();

    private static MiniAudioDeviceConfig Config => new() { PeriodSizeInMilliseconds = 10, Periods = 3 };

    /// <summary>Null if that system is not there. Left to choose, SoundFlow would settle for a silent stand-in.</summary>
    public static SoundFlowBackend? Connect(MiniAudioBackend system)
    {
        using var quiet = AlsaErrors.SilenceIf(system == MiniAudioBackend.Alsa);
        try
        {
            // SoundFlow 1.4.1 passes these numbers straight to miniaudio, whose own are each one less.
            return new SoundFlowBackend(new MiniAudioEngine([system - 1]), system);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    public IReadOnlyList<Endpoint> Enumerate()
    {
        using var quiet = AlsaErrors.SilenceIf(system == MiniAudioBackend.Alsa);
        engine.UpdateAudioDevicesInfo();
        natives.Clear();
        List<Endpoint> listed =
        [
            .. engine.CaptureDevices.Select(native => Remember(native, isInput: true)),
            .. engine.PlaybackDevices.Select(native => Remember(native, isInput: false)),
        ];
        return system == MiniAudioBackend.Alsa ? AlsaDevices.Real(listed) : listed;
    }

    public bool RoutesDefault(bool isInput) => true;

    public void Capture(Endpoint? endpoint, int channels, Action<ReadOnlySpan<float>> receive)
    {
        using var quiet = AlsaErrors.SilenceIf(system == MiniAudioBackend.Alsa);
        var format = channels == 1 ? Format : Format with { Channels = channels, Layout = ChannelLayout.Stereo };
        var device = engine.InitializeCaptureDevice(NativeOf(endpoint), format, Config);
        device.OnAudioProcessed += (samples, _) =>
        {
            started.TrySetResult();
            receive(samples);
        };
        device.Start();
        AwaitStart();
    }

    public void Play(Endpoint? endpoint, Action<Span<float>> fill)
    {
        using var quiet = AlsaErrors.SilenceIf(system == MiniAudioBackend.Alsa);
        var device = engine.InitializePlaybackDevice(NativeOf(endpoint), Format, Config);
        device.MasterMixer.AddComponent(new Source(engine, samples =>
        {
            started.TrySetResult();
            fill(samples);
        }));
        device.Start();
        AwaitStart();
    }

    public void Dispose() => engine.Dispose();

    /// <summary>SoundFlow drops the result of starting a device, so only a first callback shows that it has.</summary>
    private void AwaitStart()
    {
        if (!started.Task.Wait(TimeSpan.FromSeconds(3)))
            throw new IOException("it did not start; another program may have it, or this one may lack permission");
    }

    /// <summary>Null for the default device.</summary>
    private DeviceInfo? NativeOf(Endpoint? endpoint) =>
        endpoint is not null && natives.TryGetValue(endpoint, out var native) ? native : null;

    private Endpoint Remember(DeviceInfo native, bool isInput)
    {
        // In both systems miniaudio's ID is a C string.
        var endpoint = new Endpoint(Marshal.PtrToStringUTF8(native.Id) ?? "", new(native.Name, isInput, native.IsDefault));
        natives[endpoint] = native;
        return endpoint;
    }

    private sealed class Source(AudioEngine engine, Action<Span<float>> fill) : SoundComponent(engine, SoundFlowBackend.Format)
    {
        protected override void GenerateAudio(Span<float> buffer, int channels) => fill(buffer);
    }
}
