using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Takes the loop's own voice out of what the microphone hears, with no added delay. It finds the echo's lag and keeps
/// checking it, so drifting clocks, dropped buffers and a moved microphone are all followed. It rests between replies.
/// </summary>
internal sealed class EchoCanceller(PlaybackRecord playback)
{
    private const int Frame = Timing.FrameShift;
    private const int HistoryFrames = DelayFinder.HeardLength / Frame;

    /// <summary>After the last sound is played: the longest delay, and then a room's ringing.</summary>
    private const int RingingFrames = 45;

    /// <summary>The filter begins this many samples before the strongest path.</summary>
    private const int Headroom = 64;
    private const int FramesPerCheck = 5;

    /// <summary>After this much playback with no sign of it in the microphone, there is taken to be no echo.</summary>
    private const int FramesToRuleOut = 60;

    /// <summary>How far the two streams' counts may slip before the lag is plainly lost.</summary>
    private const int MostSlip = DelayFinder.LongestDelay;

    private readonly DelayFinder finder = new();
    private readonly EchoFilter filter = new();
    private readonly EchoJudge judge = new();
    private readonly History heard = new();
    private readonly History cleaned = new();
    private readonly float[] window = new float[EchoFilter.WindowLength];
    private readonly float[] scratch = new float[DelayFinder.HeardLength];
    private long heardCount;
    private long playedSeen;
    private int framesSinceSound = int.MaxValue / 2;
    private int framesSinceCheck;
    private int unheardFrames;

    /// <summary>What to add to a microphone sample's number for that of the playback sample whose echo is strongest in it.</summary>
    private long? offset;

    /// <summary>Whether the last frame may still have been mostly the loop's own voice.</summary>
    public bool IsOwnVoice { get; private set; }

    /// <summary>Cleans one frame in place.</summary>
    /// <param name="played">How many samples had been played when the frame was captured.</param>
    public void Process(Span<float> frame, long played)
    {
        heardCount += Frame;
        heard.Add(frame);
        NoteSound(played);
        if (offset is { } known && Math.Abs(played - DelayFinder.LongestDelay / 2 - heardCount - known) > MostSlip)
            (offset, unheardFrames) = (null, 0);

        var lag = offset is null ? DelayFinder.LongestDelay : Math.Max(0, played - heardCount - offset.Value);
        var isActive = framesSinceSound < RingingFrames + lag / Frame;
        var echoPower = isActive && offset is not null ? Cancel(frame, heardCount) : 0;
        cleaned.Add(frame);
        judge.Observe(Decibels.MeanPower(frame), echoPower);
        if (isActive && ++framesSinceCheck >= FramesPerCheck && judge.HearsMoreThanEcho)
            Check(played);

        IsOwnVoice = isActive && (offset is null ? unheardFrames < FramesToRuleOut : !judge.HearsMoreThanEcho);
        if (isActive && offset is not null)
            judge.Mask(frame);
    }

    private void NoteSound(long played)
    {
        var fresh = scratch.AsSpan(0, (int)Math.Clamp(played - playedSeen, 0, scratch.Length));
        playback.CopyBefore(played, fresh);
        playedSeen = played;
        var hasSound = fresh.ContainsAnyExcept(0);
        framesSinceSound = hasSound ? 0 : Math.Min(framesSinceSound + 1, int.MaxValue / 2);
        unheardFrames = Math.Min(FramesToRuleOut, unheardFrames + (hasSound ? 1 : 0));
    }

    private float Cancel(Span<float> frame, long frameEnd)
    {
        playback.CopyBefore(frameEnd + offset!.Value + Headroom, window);
        return filter.Cancel(window, frame);
    }

    /// <summary>More is left than expected. If it is the playback, and no person, the path has changed and is learned again.</summary>
    private void Check(long played)
    {
        framesSinceCheck = 0;
        if (finder.Find(cleaned.Samples, playback, played) is null || finder.Find(heard.Samples, playback, played) is not { } delay)
            return;

        offset = played - delay - heardCount;
        playback.CopyBefore(played - delay, scratch);
        filter.Doubt(Math.Min(100, Decibels.MeanPower(heard.Samples) / (Decibels.MeanPower(scratch) + 1e-12f)));
        judge.Distrust();

        // Going over the last half second again gives the filter a start that it would otherwise make aloud.
        for (var age = HistoryFrames - 1; age >= 0; age--)
        {
            var frame = scratch.AsSpan(0, Frame);
            heard.Samples.Slice(heard.Samples.Length - (age + 1) * Frame, Frame).CopyTo(frame);
            Cancel(frame, heardCount - age * Frame);
        }

        cleaned.Clear();
    }

    /// <summary>The last half second of a stream, in one piece.</summary>
    private sealed class History
    {
        private const int Length = DelayFinder.HeardLength;

        private readonly float[] buffer = new float[4 * Length];
        private int end = Length;

        public ReadOnlySpan<float> Samples => buffer.AsSpan(end - Length, Length);

        public void Add(ReadOnlySpan<float> frame)
        {
            if (end + frame.Length > buffer.Length)
            {
                Samples.CopyTo(buffer);
                end = Length;
            }

            frame.CopyTo(buffer.AsSpan(end));
            end += frame.Length;
        }

        public void Clear() => Array.Clear(buffer);
    }
}
