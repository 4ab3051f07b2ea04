namespace Readback.Speech.Recognition;

/// <summary>Stands for the window of Windows' own speech recognition, which is not there.</summary>
public class SpeechUI
{
    private SpeechUI()
    {
    }

    /// <summary>Shows nothing, and so returns false.</summary>
    public static bool SendTextFeedback(RecognitionResult result, string feedback, bool isSuccessfulAction)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentException.ThrowIfNullOrEmpty(feedback);
        return false;
    }
}
