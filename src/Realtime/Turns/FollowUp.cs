using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// The wait for one answer. Its time limit is counted in frames of audio, so that a recording, or a recogniser that has fallen
/// behind, gives the same outcome as a live one. The limit is on when the answer begins.
/// </summary>
internal sealed class FollowUp(Grammar answers, TimeSpan timeLimit)
{
    /// <summary>Speech that begins at the last moment takes this long to be noticed.</summary>
    private const int OnsetFrames = 25;

    /// <summary>How long after speech is over its result may yet come, as from a server.</summary>
    private const int ResultFrames = 50;

    /// <summary>In a room full of talk, the speech that began in time may never be over.</summary>
    private const int MaxOvertimeFrames = 10 * Timing.FramesPerSecond;

    private const long Never = long.MaxValue / 2;

    private readonly TaskCompletionSource<VoiceCommand?> answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long earliestFrame;
    private long deadline = Never;
    private long lastBusyFrame = -ResultFrames;

    public ListeningContext Context { get; } = new(answers) { IsFollowUp = true };

    /// <summary>Null if there was none in time.</summary>
    public Task<VoiceCommand?> Answer => answer.Task;

    /// <summary>Whether the question is over, so that the time limit runs.</summary>
    public bool IsCountingDown { get; private set; }

    /// <summary>What began before the question cannot be its answer.</summary>
    public void IgnoreBefore(long frame) => Volatile.Write(ref earliestFrame, frame);

    public void StartCountdown(long frame)
    {
        if (timeLimit != Timeout.InfiniteTimeSpan)
            Volatile.Write(ref deadline, frame + Timing.FrameAt(timeLimit));
        IsCountingDown = true;
    }

    /// <summary>Whether an accepted result of its grammar began in time.</summary>
    public bool IsAnsweredBy(VoiceCommand result) => result.Context == Context
        && Timing.FrameAt(result.Start) >= Volatile.Read(ref earliestFrame)
        && Timing.FrameAt(result.Start) <= Volatile.Read(ref deadline) + OnsetFrames;

    /// <param name="isBusy">Whether someone is speaking, or has paused within a phrase of the grammar.</param>
    public bool HasExpired(long frame, bool isBusy)
    {
        lastBusyFrame = isBusy ? frame : lastBusyFrame;
        var overtime = frame - Volatile.Read(ref deadline);
        return overtime >= MaxOvertimeFrames || (overtime >= OnsetFrames && frame - lastBusyFrame >= ResultFrames);
    }

    /// <summary>For time that passed with no audio, as when the microphone is away.</summary>
    public void Elapse(int frames)
    {
        lastBusyFrame -= frames;
        if (IsCountingDown)
            Interlocked.Add(ref deadline, -frames);
    }

    public void Complete(VoiceCommand? result) =>
        answer.TrySetResult(result is null ? null : new VoiceCommand(result) { Context = null });
}
