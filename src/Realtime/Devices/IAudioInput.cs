namespace Readback.Realtime;

/// <summary>A source of mono audio, such as a microphone or a recording.</summary>
public interface IAudioInput
{
    /// <summary>Samples a second, from 8,000 to 192,000.</summary>
    int SampleRate { get; }

    /// <summary>
    /// Whether it is now free of the loudspeaker's echo, as a headset is, or a browser with a canceller of its own. Speech over
    /// the first reply is then heard from its start. Echo that is found all the same is cancelled. It is read at every frame.
    /// </summary>
    bool IsEchoCancelled => false;

    /// <summary>Whether it is live or recorded. It must not change.</summary>
    InputPacing Pacing => InputPacing.Live;

    /// <summary>Whether exact zeros are normal. If not, they are logged as the sign of a muted device.</summary>
    bool IsSilenceExpected => false;

    /// <summary>
    /// Starts passing samples from -1 to 1 to a callback, in blocks of any size and from one thread at a time, until the
    /// result is disposed. A live input that gives none for a second is disposed and opened again.
    /// </summary>
    /// <exception cref="ReadbackException">It cannot be opened now.</exception>
    IDisposable Open(Action<ReadOnlySpan<float>> receive);

    /// <summary>Opens a live input with a hint that can save power. An input may ignore the hint.</summary>
    /// <param name="isIdle">Whether nobody has spoken for a while, so that it may pass longer blocks.</param>
    /// <inheritdoc cref="Open(Action{ReadOnlySpan{float}})" path="/exception"/>
    IDisposable Open(Action<ReadOnlySpan<float>> receive, Func<bool> isIdle) => Open(receive);

    /// <summary>Opens a recording, which says when it is over. The loop's commands end then.</summary>
    /// <param name="ended">To be called once, after the last block, with the error that cut the recording short or null.</param>
    /// <inheritdoc cref="Open(Action{ReadOnlySpan{float}})" path="/exception"/>
    IDisposable Open(Action<ReadOnlySpan<float>> receive, Action<Exception?> ended) => Open(receive);
}
