using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Takes the loop's own voice out of what the microphone hears, with no added delay. When more is left than expected, it looks
/// for the echo's lag afresh, and changes to a new filter only if that proves better. It rests between replies.
/// </summary>
internal sealed class EchoCanceller(RenderBuffer playback)
{
    private const int Frame = Timing.FrameShift;
    private const int HistoryFrames = DelayEstimator.CaptureLength / Frame;

    /// <summary>How long a room may ring after the last echo begins.</summary>
    private const int RingingFrames = 45;

    /// <summary>A filter begins this many samples before the first path that was found.</summary>
    private const int Headroom = 128;
    private const int FramesPerSearch = 5;

    /// <summary>With less playback than this, chance matches are too common.</summary>
    private const int FramesBeforeSearch = 25;

    /// <summary>After this much playback with no sign of it in the microphone, there is taken to be no echo.</summary>
    private const int FramesToRuleOut = 60;

    /// <summary>
    /// It takes this much if the microphone is loud meanwhile, since in a ringing room the lag is slow to show.
    /// </summary>
    private const int LoudFramesToRuleOut = 100;

    /// <summary>
    /// A new filter is judged on this many of the latest frames, and must leave at most this share of what was left.
    /// </summary>
    private const int TrialFrames = 20;
    private const float TrialShare = 0.6f;

    /// <summary>The same early in a reply, when the old filter may only be out of step for a moment. It knows the room.</summary>
    private const float RivalShare = 0.15f;

    private readonly DelayEstimator finder = new();
    private readonly DoubleTalkDetector judge = new();
    private readonly SlidingWindow heard = new(DelayEstimator.CaptureLength);
    private readonly SlidingWindow left = new(TrialFrames * Frame);
    private readonly float[] scratch = new float[DelayEstimator.CaptureLength];
    private Path path = new(new ClockDriftCompensator(playback), new AdaptiveFilter());
    private Path trial = new(new ClockDriftCompensator(playback), new AdaptiveFilter());
    private long heardCount;
    private long playedSeen;
    private long lastSearch;
    private int framesSinceSound = int.MaxValue / 2;
    private int unheardFrames;
    private int quietFrames;
    private bool isLocked;

    /// <summary>Whether the last frame may still have been mostly the loop's own voice.</summary>
    public bool IsEchoOnly { get; private set; }

    private bool IsRuledOut =>
        unheardFrames >= LoudFramesToRuleOut || (unheardFrames >= FramesToRuleOut && 2 * quietFrames > unheardFrames);

    /// <summary>Cleans one frame in place.</summary>
    /// <param name="played">How many samples had been played when the frame was captured.</param>
    public void Process(Span<float> frame, long played)
    {
        heardCount += Frame;
        heard.Add(frame);
        path.Cursor.Coast();
        NoteSound(played);

        // After a device has been away, the two counts are too far apart for the old lag to hold.
        var lag = played - heardCount - path.Cursor.Offset;
        if (isLocked && Math.Abs(lag - DelayEstimator.MaxDelay / 2) > DelayEstimator.MaxDelay)
            Unlock();

        var isActive = framesSinceSound < RingingFrames + (isLocked ? Math.Max(0, lag) : DelayEstimator.MaxDelay) / Frame;
        if (isActive && isLocked)
            Cancel(frame);
        else
            Pass(frame);

        IsEchoOnly = isActive && (isLocked ? !judge.HearsStranger : !IsRuledOut);
        if (isActive && judge.HearsMoreThanEcho && unheardFrames >= FramesBeforeSearch
            && heardCount - lastSearch >= FramesPerSearch * Frame)
            Search(played);
    }

    private void NoteSound(long played)
    {
        var fresh = scratch.AsSpan(0, (int)Math.Clamp(played - playedSeen, 0, scratch.Length));
        playback.CopyBefore(played, fresh);
        playedSeen = played;
        var hasSound = fresh.ContainsAnyExcept(0);
        framesSinceSound = hasSound ? 0 : Math.Min(framesSinceSound + 1, int.MaxValue / 2);
        if (!hasSound || unheardFrames == LoudFramesToRuleOut)
            return;
        unheardFrames++;
        quietFrames += judge.HearsMoreThanEcho ? 0 : 1;
    }

    private void Unlock() => (isLocked, unheardFrames, quietFrames) = (false, 0, 0);

    private void Pass(Span<float> frame)
    {
        left.Add(frame);
        judge.Observe(frame, [], 0);
    }

    private void Cancel(Span<float> frame)
    {
        var (cursor, filter) = path;
        filter.Cancel(cursor.Read(heardCount), frame);
        left.Add(frame);
        cursor.Steer(frame, filter.EchoEstimate);
        judge.Observe(frame, filter.EchoEstimate, filter.ErrorVariance);
        judge.Suppress(frame);
    }

    private void Search(long played)
    {
        lastSearch = heardCount;
        var (leftPower, heardPower) =
            (Decibels.MeanPower(left.Samples), Decibels.MeanPower(heard.Samples[^left.Samples.Length..]));
        var isWorthTrying = !isLocked || judge.PathHasChanged || leftPower > (judge.IsFresh ? 0.2f : 0.8f) * heardPower;
        var share = isLocked && judge.IsFresh ? RivalShare : TrialShare;
        if (isWorthTrying && FindDelay(played) is { } delay && TryPath(played - delay) < share * leftPower)
        {
            (path, trial, isLocked) = (trial, path, true);
            judge.StartAgain();
            left.Clear();
        }
        else if (isLocked && leftPower > 4 * heardPower)
        {
            // The filter adds more than it takes away, as when headphones have been plugged in.
            Unlock();
        }
    }

    /// <summary>A guess is worth a trial only while an echo is neither known nor ruled out.</summary>
    private int? FindDelay(long played) =>
        finder.Find(heard.Samples, playback, played) is var (delay, isClear) && (isClear || (!isLocked && !IsRuledOut))
            ? delay
            : null;

    /// <summary>Runs a new filter over the last half second, and returns the power that it left toward the end.</summary>
    /// <param name="echoed">The playback sample whose echo is being heard now.</param>
    private float TryPath(long echoed)
    {
        var (cursor, filter) = trial;
        cursor.MoveTo(echoed - heardCount + Headroom);
        playback.CopyBefore(echoed, scratch);
        filter.Reset(Math.Min(100, 2 * Decibels.MeanPower(heard.Samples) / (Decibels.MeanPower(scratch) + 1e-12f)));

        var replayed = scratch.AsSpan(0, HistoryFrames * Frame);
        heard.Samples[^replayed.Length..].CopyTo(replayed);
        for (var i = 0; i < HistoryFrames; i++)
            filter.Cancel(cursor.Read(heardCount - (HistoryFrames - 1 - i) * Frame), replayed.Slice(i * Frame, Frame));
        return Decibels.MeanPower(replayed[^left.Samples.Length..]);
    }

    private sealed record Path(ClockDriftCompensator Cursor, AdaptiveFilter Filter);
}
