using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Debounces the speech gate, which gives a verdict at each step of the network.</summary>
internal sealed class SpeechOnsetDetector
{
    /// <summary>Longer than a click, and shorter than a word.</summary>
    private const int OnsetSteps = 4;

    /// <summary>Half a second, so that the pauses within an utterance do not begin another.</summary>
    private const int HangoverSteps = 17;

    /// <summary>How far the audio is past the start of the speech when that is found.</summary>
    private const int LagSamples =
        (FrontEnd.LookAheadFrames + (OnsetSteps - 1) * NetworkInput.FramesPerStep) * Timing.FrameShift + Timing.FrameLength;

    private int contrarySteps;

    public bool IsInSpeech { get; private set; }

    /// <summary>Returns when the speech began, at the step that shows it to have.</summary>
    public TimeSpan? Observe(bool isSpeech, long consumedSamples)
    {
        contrarySteps = isSpeech == IsInSpeech ? 0 : contrarySteps + 1;
        if (contrarySteps < (IsInSpeech ? HangoverSteps : OnsetSteps))
            return null;
        (IsInSpeech, contrarySteps) = (isSpeech, 0);
        return IsInSpeech ? Timing.Duration(Math.Max(0, consumedSamples - LagSamples)) : null;
    }

    public void Reset() => (IsInSpeech, contrarySteps) = (false, 0);
}
