namespace Readback.Realtime;

/// <summary>A device as its sound system knows it.</summary>
/// <param name="Id">Unlike its name, this is its alone.</param>
/// <param name="IsMonitor">Whether it is an input that only records what a loudspeaker plays.</param>
internal sealed record Endpoint(string Id, AudioDevice Device, bool IsMonitor = false);

/// <summary>
/// One connection to a sound system, for floats at <see cref="AudioDevices.SampleRate"/>. It belongs to the thread that
/// made it, and disposing it closes its streams.
/// </summary>
internal interface IAudioBackend : IDisposable
{
    /// <summary>Why a stream has stopped by itself, if the system has said.</summary>
    Exception? Failure => null;

    /// <summary>Asks the system, which takes a few milliseconds.</summary>
    IReadOnlyList<Endpoint> Enumerate();

    /// <summary>Whether a stream opened without an endpoint is kept on the default device by the system.</summary>
    bool RoutesDefault(bool isInput);

    /// <summary>What to capture in order to record a loudspeaker; null if the system cannot.</summary>
    Endpoint? LoopbackOf(Endpoint speaker) => null;

    /// <param name="endpoint">One of the last enumeration, or null for the system's routing.</param>
    /// <param name="channels">They come interleaved.</param>
    void Capture(Endpoint? endpoint, int channels, Action<ReadOnlySpan<float>> receive);

    /// <summary>Plays in mono.</summary>
    void Play(Endpoint? endpoint, Action<Span<float>> fill);

    /// <summary>Says, from the stream's callback, whether longer blocks would do for now. A system may ignore that.</summary>
    void Pace(bool isIdle)
    {
    }
}
