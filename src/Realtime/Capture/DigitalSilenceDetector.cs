using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Reports a microphone that gives exact zeros, as a muted one does, and any on macOS without permission. One with a noise gate
/// does so in every pause, so there is no second report until it has shown a noise floor of its own.
/// </summary>
internal sealed class DigitalSilenceDetector(FaultLog log)
{
    private const int SilentFramesToReport = 3 * Timing.FramesPerSecond;

    /// <summary>Longer than talk and replies keep a gate open.</summary>
    private const int SoundFramesToRearm = 60 * Timing.FramesPerSecond;

    private long silentFrames;
    private long soundFrames;
    private bool isArmed = true;
    private bool isReported;

    public void Observe(ReadOnlySpan<float> frame)
    {
        var hasSound = !frame.IsAllZero();
        (silentFrames, soundFrames) = hasSound ? (0, soundFrames + 1) : (silentFrames + 1, 0L);
        isArmed |= soundFrames == SoundFramesToRearm;
        if (isArmed && silentFrames == SilentFramesToReport)
        {
            log.Fault("the microphone gives only silence (all zeros); it may be muted, or this program may lack permission");
            (isArmed, isReported) = (false, true);
        }
        else if (isReported && hasSound)
        {
            log.Recovery("the microphone gives sound");
            isReported = false;
        }
    }
}
