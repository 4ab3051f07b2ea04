namespace Readback.Realtime;

/// <summary>One of the system's outputs.</summary>
/// <param name="Name">Some of its name, or null for the default one.</param>
internal sealed record Loudspeaker(string? Name) : IAudioOutput
{
    public int SampleRate => AudioDevices.SampleRate;

    /// <summary>
    /// Whether nothing is likely to be played soon. A sound system may then be given its silence early, in longer blocks. The
    /// stream is never stopped, since the echo's delay would have to be found again for every reply.
    /// </summary>
    public Func<bool>? IsIdle { get; init; }

    public IDisposable Open(Action<Span<float>> fill) => DeviceStream.Play(AudioDevices.Connect, Name, fill, IsIdle);
}
