using SoundFlow.Abstracts;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Backends.MiniAudio.Devices;
using SoundFlow.Backends.MiniAudio.Enums;
using SoundFlow.Enums;
using SoundFlow.Structs;
using OpenDevice = SoundFlow.Abstracts.Devices.AudioDevice;

namespace Readback.Realtime;

/// <summary>
/// Linux and macOS, through SoundFlow. Each device has its own connection, so that reopening one also reconnects.
/// </summary>
internal sealed class SoundFlowBackend : IAudioBackend
{
    private static readonly AudioFormat Format =
        new() { Format = SampleFormat.F32, Channels = 1, Layout = ChannelLayout.Mono, SampleRate = AudioDevices.SampleRate };

    private static MiniAudioDeviceConfig Config => new() { PeriodSizeInMilliseconds = 10, Periods = 3 };

    public IReadOnlyList<AudioDevice> List()
    {
        using var engine = Connect();
        return Describe(engine);
    }

    public IDisposable Capture(string? name, Action<ReadOnlySpan<float>> receive) => Open(name, isInput: true, (engine, info) =>
    {
        var device = engine.InitializeCaptureDevice(info, Format, Config);
        device.OnAudioProcessed += (samples, _) => receive(samples);
        return device;
    });

    public IDisposable Play(string? name, Action<Span<float>> fill) => Open(name, isInput: false, (engine, info) =>
    {
        var device = engine.InitializePlaybackDevice(info, Format, Config);
        device.MasterMixer.AddComponent(new Source(engine, fill));
        return device;
    });

    /// <summary>
    /// Left to itself, SoundFlow would prefer ALSA to PulseAudio, and settle for a silent stand-in. Without a sound card ALSA
    /// offers only stand-ins too, and complains on standard error. Returns null if there is no real sound system.
    /// </summary>
    private static MiniAudioEngine? Connect()
    {
        MiniAudioBackend[] backends = OperatingSystem.IsMacOS() ? [MiniAudioBackend.CoreAudio]
            : Directory.Exists("/dev/snd") ? [MiniAudioBackend.PulseAudio, MiniAudioBackend.Alsa]
            : [MiniAudioBackend.PulseAudio];
        try
        {
            // SoundFlow 1.4.1 passes these numbers straight to miniaudio, whose own are each one less.
            return new MiniAudioEngine(backends.Select(backend => backend - 1));
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private static List<AudioDevice> Describe(MiniAudioEngine? engine) => engine is null
        ? []
        :
        [
            .. engine.CaptureDevices.Select(device => new AudioDevice(device.Name, IsInput: true, device.IsDefault)),
            .. engine.PlaybackDevices.Select(device => new AudioDevice(device.Name, IsInput: false, device.IsDefault)),
        ];

    private static Connection Open(string? name, bool isInput, Func<MiniAudioEngine, DeviceInfo?, OpenDevice> initialize)
    {
        var engine = Connect() ?? throw AudioDevices.NotFound(name, isInput);
        try
        {
            var devices = Describe(engine);
            var index = AudioDevices.Find(devices, name, isInput);
            var device = initialize(
                engine, name is null ? null : engine.CaptureDevices.Concat(engine.PlaybackDevices).ElementAt(index));
            device.Start();
            return new Connection(engine, device, devices[index]);
        }
        catch
        {
            engine.Dispose();
            throw;
        }
    }

    /// <summary>
    /// When a device is unplugged, PulseAudio moves its stream to another without a word; only the list shows it.
    /// </summary>
    private sealed class Connection(MiniAudioEngine engine, OpenDevice device, AudioDevice listed) : IDisposable, IRemovable
    {
        public bool IsPresent
        {
            get
            {
                engine.UpdateAudioDevicesInfo();
                return Describe(engine).Exists(other => (other.Name, other.IsInput) == (listed.Name, listed.IsInput));
            }
        }

        public void Dispose()
        {
            device.Dispose();
            engine.Dispose();
        }
    }

    private sealed class Source(AudioEngine engine, Action<Span<float>> fill) : SoundComponent(engine, SoundFlowBackend.Format)
    {
        protected override void GenerateAudio(Span<float> buffer, int channels) => fill(buffer);
    }
}
