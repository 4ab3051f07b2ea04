using Readback.Dsp;
using SoundFlow.Backends.MiniAudio.Enums;

namespace Readback.Realtime;

/// <summary>A microphone or a loudspeaker that the system has.</summary>
/// <param name="Name">What the system calls it.</param>
/// <param name="IsInput">Whether it is a microphone.</param>
/// <param name="IsDefault">Whether it is the one of its kind that is used when none is named.</param>
public sealed record AudioDevice(string Name, bool IsInput, bool IsDefault);

/// <summary>The system's sound devices: WASAPI on Windows, Core Audio on macOS, and PulseAudio or else ALSA on Linux.</summary>
public static class AudioDevices
{
    /// <summary>Nearly every device runs at this rate, so the system's own resampler seldom has anything to do.</summary>
    internal const int SampleRate = 48000;

    /// <summary>While a sound server restarts, opening the card through ALSA would keep the server from it.</summary>
    private static volatile bool hasSeenPulseAudio;

    /// <summary>All the devices; none if there is no sound system.</summary>
    /// <exception cref="ReadbackException">A native library cannot be loaded, or the sound server does not answer.</exception>
    public static IReadOnlyList<AudioDevice> List()
    {
        using var backend = Connect();
        return [.. DeviceSelector.WithoutStandIns(backend?.Enumerate() ?? []).Select(endpoint => endpoint.Device)];
    }

    /// <summary>The microphone whose name has this text in it, or the default one. It is looked for when it is opened.</summary>
    public static IAudioInput Microphone(string? name = null) => MicrophoneChannel(StereoChannel.Both, name);

    /// <summary>The same, but only one channel of a stereo device.</summary>
    public static IAudioInput MicrophoneChannel(StereoChannel channel, string? name = null) => Enum.IsDefined(channel)
        ? new Input(name, channel)
        : throw new ArgumentOutOfRangeException(nameof(channel));

    /// <summary>
    /// All that a loudspeaker plays, from every program, for <see cref="VoiceLoopOptions.EchoReference"/>. WASAPI, PulseAudio and
    /// PipeWire offer it; ALSA and Core Audio do not.
    /// </summary>
    /// <param name="speaker">As for <see cref="Speaker"/>.</param>
    public static IAudioInput Loopback(string? speaker = null) => new LoopbackInput(speaker);

    /// <summary>The loudspeaker whose name has this text in it, or the default one. It is looked for when it is opened.</summary>
    public static IAudioOutput Speaker(string? name = null) => new Output(name);

    /// <summary>Whether a speaker has a loopback, and that is not the very input that the user has chosen to listen to.</summary>
    internal static bool OffersLoopback(string? microphone, string? speaker)
    {
        try
        {
            using var backend = Connect();
            var endpoints = backend?.Enumerate() ?? [];
            return backend?.LoopbackOf(new DeviceSelector(speaker, IsInput: false).Select(endpoints)) is { } loopback
                && loopback.Id != new DeviceSelector(microphone, IsInput: true).Select(endpoints).Id;
        }
        catch (ReadbackException)
        {
            return false;
        }
    }

    /// <summary>For the rate of a device that an application gives.</summary>
    internal static int Checked(int sampleRate) => sampleRate is >= AudioReader.MinRate and <= AudioReader.MaxRate
        ? sampleRate
        : throw new ReadbackException($"a device's rate of {sampleRate} Hz is outside the limit of 8 to 192 kHz");

    internal static IAudioBackend? Connect()
    {
        if (OperatingSystem.IsWindows())
            return new WasapiBackend();
        var pulseAudio = OperatingSystem.IsMacOS() ? null : PulseAudioBackend.Connect();
        if (pulseAudio is not null)
            hasSeenPulseAudio = true;
        if (hasSeenPulseAudio)
            return pulseAudio;
        if (!MiniAudio.IsLoadable)
            throw new ReadbackException($"sound devices cannot be used: {MiniAudio.Missing}");
        return SoundFlowBackend.Connect(OperatingSystem.IsMacOS() ? MiniAudioBackend.CoreAudio : MiniAudioBackend.Alsa);
    }

    private sealed class Input(string? name, StereoChannel channel) : IAudioInput
    {
        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) => Open(receive, isIdle: () => false);

        public IDisposable Open(Action<ReadOnlySpan<float>> receive, Func<bool> isIdle) =>
            DeviceStream.Capture(Connect, name, receive, isIdle, channel);
    }

    private sealed class Output(string? name) : IAudioOutput
    {
        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<Span<float>> fill) => Open(fill, isIdle: () => false);

        /// <summary>The stream is never stopped, since the echo's delay would have to be found again for every reply.</summary>
        public IDisposable Open(Action<Span<float>> fill, Func<bool> isIdle) => DeviceStream.Play(Connect, name, fill, isIdle);
    }
}
