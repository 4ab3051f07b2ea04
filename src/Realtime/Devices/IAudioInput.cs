namespace Readback.Realtime;

/// <summary>A source of live mono audio, such as a microphone.</summary>
public interface IAudioInput
{
    /// <summary>Samples a second, from 8,000 to 192,000.</summary>
    int SampleRate { get; }

    /// <summary>
    /// Starts passing samples from -1 to 1 to a callback, in blocks of any size and from one thread at a time, until the
    /// result is disposed. If none come for a second, it is disposed and opened again.
    /// </summary>
    /// <exception cref="ReadbackException">It cannot be opened now.</exception>
    IDisposable Open(Action<ReadOnlySpan<float>> receive);
}
