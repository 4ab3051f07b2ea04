namespace Readback.Realtime;

/// <summary>A microphone or a loudspeaker that the system has.</summary>
/// <param name="Name">What the system calls it.</param>
/// <param name="IsInput">Whether it is a microphone.</param>
/// <param name="IsDefault">Whether it is the one of its kind that is used when none is named.</param>
public sealed record AudioDevice(string Name, bool IsInput, bool IsDefault);

/// <summary>The system's sound devices: WASAPI on Windows, and miniaudio's back ends elsewhere.</summary>
public static class AudioDevices
{
    /// <summary>Nearly every device runs at this rate, so the system's own resampler seldom has anything to do.</summary>
    internal const int SampleRate = 48000;

    /// <summary>All the devices; none if there is no sound system.</summary>
    /// <exception cref="ReadbackException">The native library for devices cannot be loaded.</exception>
    public static IReadOnlyList<AudioDevice> List()
    {
        using var backend = Connect();
        return [.. DeviceSelector.WithoutStandIns(backend?.Enumerate() ?? []).Select(endpoint => endpoint.Device)];
    }

    /// <summary>The microphone whose name has this text in it, or the default one. It is looked for when it is opened.</summary>
    public static IAudioInput Microphone(string? name = null) => new Input(name);

    /// <summary>The loudspeaker whose name has this text in it, or the default one. It is looked for when it is opened.</summary>
    public static IAudioOutput Speaker(string? name = null) => new Output(name);

    private static IAudioBackend? Connect() => OperatingSystem.IsWindows() ? new WasapiBackend() : SoundFlowBackend.Connect();

    private sealed class Input(string? name) : IAudioInput
    {
        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) => DeviceStream.Capture(Connect, name, receive);
    }

    private sealed class Output(string? name) : IAudioOutput
    {
        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<Span<float>> fill) => DeviceStream.Play(Connect, name, fill);
    }
}
