namespace Readback.Realtime;

/// <summary>One platform's way to its devices, as mono floats at <see cref="AudioDevices.SampleRate"/>.</summary>
internal interface IAudioBackend
{
    IReadOnlyList<AudioDevice> List();

    IDisposable Capture(string? name, Action<ReadOnlySpan<float>> receive);

    IDisposable Play(string? name, Action<Span<float>> fill);
}

/// <summary>An open device that can be lost while its callbacks go on.</summary>
internal interface IRemovable
{
    /// <summary>Asks the system, which takes a few milliseconds.</summary>
    bool IsPresent { get; }
}
