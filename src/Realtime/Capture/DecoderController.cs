using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>Turns muting, push to talk, echo and discontinuities into each frame's <see cref="DecoderControl"/>.</summary>
internal sealed class DecoderController
{
    /// <summary>Speech after a discontinuity may be the rest of an utterance that began in it, until such a pause.</summary>
    private const int PauseFrames = 25;

    /// <summary>In a room full of talk that pause may never come.</summary>
    private const int MaxDiscardFrames = 5 * Timing.FramesPerSecond;

    private long releasedFrames = Recognizer.DrainFrames;
    private long echoFrames;
    private int framesToDiscard;
    private int discardedFrames;

    /// <summary>Discards the utterance on both sides of a gap, since either part could pass for another command.</summary>
    public void MarkDiscontinuity() => (framesToDiscard, discardedFrames) = (FrontEnd.LookAheadFrames + PauseFrames, 0);

    /// <param name="isSpeech">The speech gate's latest verdict.</param>
    public DecoderControl Next(InputState state, bool isEchoOnly, bool isSpeech)
    {
        releasedFrames = state == InputState.Open ? 0 : releasedFrames + 1;
        echoFrames = isEchoOnly ? echoFrames + 1 : 0;
        if (IsInBrokenUtterance(isSpeech) || state == InputState.Muted)
            return DecoderControl.Discard;

        // The decoder lags the audio, so a release or an echo reaches it only when the frames before have drained.
        if (releasedFrames >= Recognizer.DrainFrames)
            return releasedFrames == Recognizer.DrainFrames ? DecoderControl.ForceEndpoint : DecoderControl.Suspend;
        return echoFrames >= Recognizer.DrainFrames ? DecoderControl.ResetContext : DecoderControl.Decode;
    }

    private bool IsInBrokenUtterance(bool isSpeech)
    {
        if (framesToDiscard == 0)
            return false;
        framesToDiscard = isSpeech && ++discardedFrames < MaxDiscardFrames ? PauseFrames : framesToDiscard - 1;
        return true;
    }
}
