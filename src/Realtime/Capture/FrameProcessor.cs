using System.Diagnostics;
using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// All that is done with each 10 ms from the microphone: echo removal, recognition, and noticing an interruption.
/// </summary>
/// <param name="deliver">Takes each result.</param>
internal sealed class FrameProcessor(Recognizer recognizer, RenderBuffer playback, Action<VoiceCommand> deliver)
{
    /// <summary>A result is the loop's own voice if at least this share of its frames may have been.</summary>
    private const float OwnVoiceShare = 0.85f;

    /// <summary>Someone is interrupting if this many of the last 16 frames were not echo, and the gate hears speech.</summary>
    private const int InterruptingFrames = 9;

    private readonly EchoCanceller canceller = new(playback);
    private readonly NoiseFloorEstimator noise = new();
    private readonly bool[] wasOwnVoice = new bool[60 * Timing.FramesPerSecond];
    private long frames;
    private ushort recentStrangers;
    private int releasedFrames = Recognizer.DrainFrames;
    private int ownVoiceFrames;
    private int partialHash;

    /// <summary>The application's turn with each frame, after the echo is gone.</summary>
    public Action<Span<float>>? Filter { get; init; }

    /// <summary>In decibels under full scale.</summary>
    public float Level { get; private set; } = Decibels.FromPower(0);

    /// <inheritdoc cref="Level"/>
    public float NoiseLevel => Decibels.FromPower(noise.Power);

    public string Partial { get; private set; } = "";

    /// <summary>Whether a person, and not the loudspeaker, is speaking now.</summary>
    public bool IsBargeIn { get; private set; }

    public void Process(Span<float> frame, InputState inputState, long played)
    {
        var start = Stopwatch.GetTimestamp();
        MelAnalyzer.SilenceInvalid(frame);
        canceller.Process(frame, played);
        wasOwnVoice[frames++ % wasOwnVoice.Length] = canceller.IsEchoOnly;
        Filter?.Invoke(frame);
        var power = Decibels.MeanPower(frame);
        noise.Add(power);
        Level = Math.Max(Decibels.FromPower(power), Level - 1);

        Recognize(frame, inputState);
        recentStrangers = (ushort)(recentStrangers << 1 | (canceller.IsEchoOnly || power < 2 * noise.Power ? 0 : 1));
        IsBargeIn = inputState == InputState.Open && recognizer.HearsSpeech
            && ushort.PopCount(recentStrangers) >= InterruptingFrames;
        if (recognizer.PartialHash is var hash && hash != partialHash)
            (partialHash, Partial) = (hash, recognizer.Partial);
        Telemetry.Frames.Add(1);
        Telemetry.FrameWork.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>Gives up any command under way, since with a piece missing it could be taken for another.</summary>
    public void Abandon() => recognizer.Control(DecoderControl.Discard);

    /// <summary>Ends a recording, whose last samples may be less than a frame.</summary>
    public void Finish(ReadOnlySpan<float> rest)
    {
        foreach (var result in recognizer.Process(rest).Concat(recognizer.Flush()))
            Deliver(result);
        Partial = "";
    }

    private void Recognize(Span<float> frame, InputState inputState)
    {
        releasedFrames = inputState == InputState.Open ? 0 : Math.Min(releasedFrames + 1, Recognizer.DrainFrames + 1);
        ownVoiceFrames = canceller.IsEchoOnly ? Math.Min(ownVoiceFrames + 1, Recognizer.DrainFrames) : 0;
        recognizer.Control(
            inputState == InputState.Muted ? DecoderControl.Discard
            : releasedFrames == Recognizer.DrainFrames ? DecoderControl.ForceEndpoint
            : releasedFrames > Recognizer.DrainFrames ? DecoderControl.Suspend
            : ownVoiceFrames == Recognizer.DrainFrames ? DecoderControl.ResetContext
            : DecoderControl.Decode);

        var results = recognizer.Process(frame);
        for (var i = 0; i < results.Count; i++)
            Deliver(results[i]);
    }

    private void Deliver(VoiceCommand result)
    {
        var (first, end) = (FrameAt(result.Start), FrameAt(result.End));
        var own = 0;
        for (var frame = Math.Max(first, end - wasOwnVoice.Length); frame < end; frame++)
            own += wasOwnVoice[frame % wasOwnVoice.Length] ? 1 : 0;
        if (own > 0 && own >= OwnVoiceShare * (end - first))
            return;

        (result.IsAccepted ? Telemetry.Accepted : Telemetry.Rejected).Add(1);
        if (result.IsAccepted)
            Telemetry.DecisionDelay.Record((result.DecidedAt - result.End).TotalSeconds);
        deliver(result);

        static long FrameAt(TimeSpan time) => (long)(time.TotalSeconds * Timing.FramesPerSecond);
    }
}
