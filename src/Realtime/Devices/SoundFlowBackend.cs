using System.Runtime.InteropServices;
using Readback.Dsp;
using SoundFlow.Abstracts;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Backends.MiniAudio.Devices;
using SoundFlow.Backends.MiniAudio.Enums;
using SoundFlow.Enums;
using SoundFlow.Structs;

namespace Readback.Realtime;

/// <summary>PulseAudio, ALSA or Core Audio, through SoundFlow's miniaudio.</summary>
internal sealed class SoundFlowBackend(MiniAudioEngine engine, MiniAudioBackend system) : IAudioBackend
{
    private static readonly AudioFormat Format =
        new() { Format = SampleFormat.F32, Channels = 1, Layout = ChannelLayout.Mono, SampleRate = AudioDevices.SampleRate };

    /// <summary>While a sound server restarts, opening the card through ALSA would keep the server from it.</summary>
    private static volatile bool hasSeenPulseAudio;

    private readonly Dictionary<Endpoint, DeviceInfo> natives = [];

    private static MiniAudioDeviceConfig Config => new() { PeriodSizeInMilliseconds = 10, Periods = 3 };

    /// <summary>
    /// Left to itself, SoundFlow would prefer ALSA to PulseAudio, and settle for a silent stand-in. Without a sound card ALSA
    /// offers only stand-ins too. Returns null if there is no real sound system.
    /// </summary>
    /// <exception cref="ReadbackException">The native library cannot be loaded.</exception>
    public static SoundFlowBackend? Connect()
    {
        if (!MiniAudio.IsLoadable)
            throw new ReadbackException($"sound devices cannot be used: {MiniAudio.Missing}");
        if (OperatingSystem.IsMacOS())
            return Connect(MiniAudioBackend.CoreAudio);
        var pulseAudio = Connect(MiniAudioBackend.PulseAudio);
        if (pulseAudio is not null)
            hasSeenPulseAudio = true;
        return hasSeenPulseAudio || !Directory.Exists("/dev/snd") ? pulseAudio : Connect(MiniAudioBackend.Alsa);
    }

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
        return
        [
            .. engine.CaptureDevices.Select(native => Remember(native, isInput: true)),
            .. engine.PlaybackDevices.Select(native => Remember(native, isInput: false)),
        ];
    }

    /// <summary>
    /// When a microphone goes, PulseAudio would move its stream to another source, even a monitor, in mid-word and unannounced.
    /// A stream that names its source is ended instead.
    /// </summary>
    public bool RoutesDefault(bool isInput) => !isInput || system != MiniAudioBackend.PulseAudio;

    public void Capture(Endpoint? endpoint, Action<ReadOnlySpan<float>> receive)
    {
        using var quiet = AlsaErrors.SilenceIf(system == MiniAudioBackend.Alsa);
        var device = engine.InitializeCaptureDevice(endpoint is null ? null : natives[endpoint], Format, Config);
        device.OnAudioProcessed += (samples, _) => receive(samples);
        device.Start();
    }

    public void Play(Endpoint? endpoint, Action<Span<float>> fill)
    {
        using var quiet = AlsaErrors.SilenceIf(system == MiniAudioBackend.Alsa);
        var device = engine.InitializePlaybackDevice(endpoint is null ? null : natives[endpoint], Format, Config);
        device.MasterMixer.AddComponent(new Source(engine, fill));
        device.Start();
    }

    public void Dispose() => engine.Dispose();

    private Endpoint Remember(DeviceInfo native, bool isInput)
    {
        // In all three systems miniaudio's ID is a C string.
        var endpoint = new Endpoint(Marshal.PtrToStringUTF8(native.Id) ?? "", new(native.Name, isInput, native.IsDefault));
        if (isInput && system == MiniAudioBackend.PulseAudio)
            endpoint = AsPulseAudioSource(endpoint);
        natives[endpoint] = native;
        return endpoint;
    }

    /// <summary>PULSE_SOURCE overrides the server's default for one program, and may name a monitor on purpose.</summary>
    private static Endpoint AsPulseAudioSource(Endpoint source)
    {
        var chosen = Environment.GetEnvironmentVariable("PULSE_SOURCE");
        return source with
        {
            Device = string.IsNullOrEmpty(chosen) ? source.Device : source.Device with { IsDefault = source.Id == chosen },
            IsMonitor = source.Id != chosen && source.Id.EndsWith(".monitor", StringComparison.Ordinal),
        };
    }

    private sealed class Source(AudioEngine engine, Action<Span<float>> fill) : SoundComponent(engine, SoundFlowBackend.Format)
    {
        protected override void GenerateAudio(Span<float> buffer, int channels) => fill(buffer);
    }
}
