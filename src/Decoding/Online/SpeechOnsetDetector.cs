using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Debounces the speech gate, which gives its log-odds at each step of the network. Speech is found by one threshold, and dated
/// by a lower one, so that a soft beginning counts (Rabiner and Sambur 1975).
/// </summary>
internal sealed class SpeechOnsetDetector
{
    /// <summary>Longer than a click, and shorter than a word.</summary>
    private const int OnsetSteps = 4;

    /// <summary>Half a second, so that the pauses within an utterance do not begin another.</summary>
    private const int HangoverSteps = 17;

    private const int MaxSoftSteps = 6;

    private int contrarySteps, stepsSinceQuiet;

    public bool IsInSpeech { get; private set; }

    /// <summary>Returns when the speech began, at the step that shows it to have.</summary>
    public TimeSpan? Observe(float logOdds, long consumedSamples)
    {
        var isSpeech = logOdds > 0;
        stepsSinceQuiet = logOdds < QuietDetector.MaxLogOdds ? 0 : Math.Min(stepsSinceQuiet + 1, MaxSoftSteps + OnsetSteps);
        contrarySteps = isSpeech == IsInSpeech ? 0 : contrarySteps + 1;
        if (contrarySteps < (IsInSpeech ? HangoverSteps : OnsetSteps))
            return null;
        (IsInSpeech, contrarySteps) = (isSpeech, 0);
        var lag = (FrontEnd.LookAheadFrames + (stepsSinceQuiet - 1) * NetworkInput.FramesPerStep) * Timing.FrameShift;
        return IsInSpeech ? Timing.Duration(Math.Max(0, consumedSamples - lag - Timing.FrameLength)) : null;
    }

    public void Reset() => (IsInSpeech, contrarySteps, stepsSinceQuiet) = (false, 0, 0);
}
