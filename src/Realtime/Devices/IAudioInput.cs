namespace Readback.Realtime;

/// <summary>A source of live mono audio, such as a microphone.</summary>
public interface IAudioInput
{
    /// <summary>Samples a second, from 8,000 to 192,000.</summary>
    int SampleRate { get; }

    /// <summary>
    /// Whether it is now free of the loudspeaker's echo, as a headset is, or a browser with a canceller of its own. Speech over
    /// the first reply is then heard from its start. Echo that is found all the same is cancelled. It is read at every frame.
    /// </summary>
    bool IsEchoCancelled => false;

    /// <summary>
    /// Starts passing samples from -1 to 1 to a callback, in blocks of any size and from one thread at a time, until the
    /// result is disposed. If none come for a second, it is disposed and opened again.
    /// </summary>
    /// <exception cref="ReadbackException">It cannot be opened now.</exception>
    IDisposable Open(Action<ReadOnlySpan<float>> receive);
}
