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

    private static IAudioBackend System { get; } = OperatingSystem.IsWindows() ? new WasapiBackend() : new SoundFlowBackend();

    /// <summary>All the devices; none if there is no sound system.</summary>
    public static IReadOnlyList<AudioDevice> List() => System.List();

    /// <summary>The microphone whose name has this text in it, or the default one. It is looked for when it is opened.</summary>
    public static IAudioInput Microphone(string? name = null) => new Input(name);

    /// <summary>The loudspeaker whose name has this text in it, or the default one. It is looked for when it is opened.</summary>
    public static IAudioOutput Speaker(string? name = null) => new Output(name);

    /// <summary>The device that a name means: the one that has it whole, or else the first that has it in part.</summary>
    internal static int Find(IReadOnlyList<AudioDevice> devices, string? name, bool isInput)
    {
        var fitting = devices.Index()
            .Where(device =>
                device.Item.IsInput == isInput && device.Item.Name.Contains(name ?? "", StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(device => name is null ? device.Item.IsDefault : device.Item.Name.Length == name.Length)
            .ToList();
        return fitting.Count > 0 ? fitting[0].Index : throw NotFound(name, isInput);
    }

    internal static ReadbackException NotFound(string? name, bool isInput) =>
        new($"no {(isInput ? "microphone" : "speaker")} {(name is null ? "was found" : $"has '{name}' in its name")}");

    /// <summary>Each sound library has its own exceptions, and all mean the same to a user.</summary>
    private static IDisposable Opening(string kind, Func<IDisposable> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is not (ReadbackException or OutOfMemoryException))
        {
            throw new ReadbackException($"the {kind} cannot be opened: {error.Message.ReplaceLineEndings(" ")}", error);
        }
    }

    private sealed class Input(string? name) : IAudioInput
    {
        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<ReadOnlySpan<float>> receive) =>
            Opening("microphone", () => System.Capture(name, receive));
    }

    private sealed class Output(string? name) : IAudioOutput
    {
        public int SampleRate => AudioDevices.SampleRate;

        public IDisposable Open(Action<Span<float>> fill) => Opening("speaker", () => System.Play(name, fill));
    }
}
