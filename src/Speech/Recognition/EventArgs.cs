using System.ComponentModel;

namespace Readback.Speech.Recognition;

public abstract class RecognitionEventArgs : EventArgs
{
    private protected RecognitionEventArgs(RecognitionResult result) => Result = result;

    public RecognitionResult Result { get; }
}

public class SpeechRecognizedEventArgs : RecognitionEventArgs
{
    internal SpeechRecognizedEventArgs(RecognitionResult result)
        : base(result)
    {
    }
}

/// <summary>Its result has the words so far, and neither semantics, confidence nor audio.</summary>
public class SpeechHypothesizedEventArgs : RecognitionEventArgs
{
    internal SpeechHypothesizedEventArgs(RecognitionResult result)
        : base(result)
    {
    }
}

/// <summary>Its result is the phrase that came closest, or is empty.</summary>
public class SpeechRecognitionRejectedEventArgs : RecognitionEventArgs
{
    internal SpeechRecognitionRejectedEventArgs(RecognitionResult result)
        : base(result)
    {
    }
}

public class SpeechDetectedEventArgs : EventArgs
{
    internal SpeechDetectedEventArgs(TimeSpan position) => AudioPosition = position;

    public TimeSpan AudioPosition { get; }
}

public class AudioLevelUpdatedEventArgs : EventArgs
{
    internal AudioLevelUpdatedEventArgs(int level) => AudioLevel = level;

    /// <summary>The peak of the last tenth of a second, in percent of full scale.</summary>
    public int AudioLevel { get; }
}

public class AudioStateChangedEventArgs : EventArgs
{
    internal AudioStateChangedEventArgs(AudioState state) => AudioState = state;

    public AudioState AudioState { get; }
}

public class AudioSignalProblemOccurredEventArgs : EventArgs
{
    internal AudioSignalProblemOccurredEventArgs(AudioSignalProblem problem, int level, TimeSpan position) =>
        (AudioSignalProblem, AudioLevel, AudioPosition) = (problem, level, position);

    public AudioSignalProblem AudioSignalProblem { get; }

    public int AudioLevel { get; }

    public TimeSpan AudioPosition { get; }

    public TimeSpan RecognizerAudioPosition => AudioPosition;
}

public class RecognizerUpdateReachedEventArgs : EventArgs
{
    internal RecognizerUpdateReachedEventArgs(object? userToken, TimeSpan position) =>
        (UserToken, AudioPosition) = (userToken, position);

    public object? UserToken { get; }

    public TimeSpan AudioPosition { get; }
}

public class StateChangedEventArgs : EventArgs
{
    internal StateChangedEventArgs(RecognizerState state) => RecognizerState = state;

    public RecognizerState RecognizerState { get; }
}

public class LoadGrammarCompletedEventArgs : AsyncCompletedEventArgs
{
    internal LoadGrammarCompletedEventArgs(Grammar grammar, Exception? error)
        : base(error, cancelled: false, userState: null) => Grammar = grammar;

    public Grammar Grammar { get; }
}

public class EmulateRecognizeCompletedEventArgs : AsyncCompletedEventArgs
{
    internal EmulateRecognizeCompletedEventArgs(RecognitionResult? result)
        : base(error: null, cancelled: false, userState: null) => Result = result;

    public RecognitionResult? Result { get; }
}

public class RecognizeCompletedEventArgs : AsyncCompletedEventArgs
{
    private readonly Ending ending;

    internal RecognizeCompletedEventArgs(Ending ending, RecognitionResult? result, TimeSpan position, Exception? error)
        : base(error, ending == Ending.Cancelled, userState: null) =>
            (this.ending, Result, AudioPosition) = (ending, result, position);

    /// <summary>The last phrase that the operation recognised, unless a later one was rejected.</summary>
    public RecognitionResult? Result { get; }

    public TimeSpan AudioPosition { get; }

    public bool InitialSilenceTimeout => ending == Ending.InitialSilence;

    public bool BabbleTimeout => ending == Ending.Babble;

    public bool InputStreamEnded => ending == Ending.InputEnded;
}
