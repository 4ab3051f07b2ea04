using NAudio.Wave;

namespace Readback.Realtime;

/// <summary>Something that the loop was asked to say or play.</summary>
/// <param name="open">Starts its sound, when its turn comes.</param>
internal sealed class Reply(Func<ISampleProvider> open, bool isUrgent)
{
    private readonly TaskCompletionSource<bool> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsUrgent => isUrgent;

    /// <summary>Whether it can be begun again after it was cut off. An application's sound cannot be rewound.</summary>
    public bool CanRepeat { get; init; } = true;

    /// <summary>Is called just before each attempt at it.</summary>
    public Action? OnBegun { get; init; }

    /// <summary>True once it has all been played; false if it was stopped.</summary>
    public Task<bool> Outcome => outcome.Task;

    public ISampleProvider Open()
    {
        var sound = open();
        OnBegun?.Invoke();
        return sound;
    }

    /// <summary>Returns whether this is what completed it.</summary>
    public bool Complete(bool wasPlayed) => outcome.TrySetResult(wasPlayed);

    public void Cancel(CancellationToken cause) => outcome.TrySetCanceled(cause);

    public void Fail(Exception error) => outcome.TrySetException(error);
}

/// <summary>One attempt at saying a reply. A routine one that an urgent one cuts off gets another.</summary>
internal sealed class PlaybackAttempt(Reply reply)
{
    private volatile bool isPreempted;
    private volatile bool hasEnded;

    public Reply Reply => reply;

    public bool IsStopped => isPreempted || reply.Outcome.IsCompleted;

    /// <summary>Whether its last sample has gone to the loudspeaker.</summary>
    public bool HasEnded { get => hasEnded; set => hasEnded = value; }

    public void Preempt() => isPreempted = true;
}
