using System.Collections.ObjectModel;
using System.Globalization;
using Readback.Realtime;
using Readback.Speech.AudioFormat;

namespace Readback.Speech.Recognition;

/// <summary>
/// Listens to the default microphone from when its first grammar is loaded. Nothing is shared with other programs. Without a
/// microphone it stays stopped, reports <see cref="AudioSignalProblem.NoSignal"/>, and still takes typed text.
/// </summary>
public class SpeechRecognizer : IDisposable
{
    private readonly Lock gate = new();
    private readonly SpeechRecognitionEngine engine;

    public SpeechRecognizer()
        : this(AudioDevices.Microphone())
    {
    }

    internal SpeechRecognizer(IAudioInput microphone) =>
        engine = new SpeechRecognitionEngine(microphone) { IsShared = true, Relay = Raise };

    public event EventHandler<StateChangedEventArgs>? StateChanged;

    public event EventHandler<EmulateRecognizeCompletedEventArgs>? EmulateRecognizeCompleted;

    public event EventHandler<RecognizerUpdateReachedEventArgs>? RecognizerUpdateReached;

    public event EventHandler<SpeechRecognitionRejectedEventArgs>? SpeechRecognitionRejected;

    public event EventHandler<SpeechRecognizedEventArgs>? SpeechRecognized;

    public event EventHandler<SpeechHypothesizedEventArgs>? SpeechHypothesized;

    public event EventHandler<SpeechDetectedEventArgs>? SpeechDetected;

    public event EventHandler<AudioSignalProblemOccurredEventArgs>? AudioSignalProblemOccurred;

    public event EventHandler<AudioLevelUpdatedEventArgs>? AudioLevelUpdated;

    public event EventHandler<AudioStateChangedEventArgs>? AudioStateChanged;

    public event EventHandler<LoadGrammarCompletedEventArgs>? LoadGrammarCompleted;

    public RecognizerState State { get; private set; }

    /// <summary>While it is false the microphone is closed, and typed text matches nothing.</summary>
    public bool Enabled
    {
        get => !engine.IsAsleep;
        set
        {
            engine.IsAsleep = !value;
            UpdateState();
        }
    }

    public bool PauseRecognizerOnRecognition { get => engine.PausesAtResults; set => engine.PausesAtResults = value; }

    public int MaxAlternates { get => engine.MaxAlternates; set => engine.MaxAlternates = value; }

    public RecognizerInfo RecognizerInfo => engine.RecognizerInfo;

    public ReadOnlyCollection<Grammar> Grammars => engine.Grammars;

    public SpeechAudioFormatInfo AudioFormat => SpeechAudioFormatInfo.Native;

    public AudioState AudioState => engine.AudioState;

    public int AudioLevel => engine.AudioLevel;

    public TimeSpan AudioPosition => engine.AudioPosition;

    public TimeSpan RecognizerAudioPosition => engine.RecognizerAudioPosition;

    public void LoadGrammar(Grammar grammar)
    {
        engine.LoadGrammar(grammar);
        UpdateState();
    }

    public void LoadGrammarAsync(Grammar grammar)
    {
        engine.LoadGrammarAsync(grammar);
        UpdateState();
    }

    public void UnloadGrammar(Grammar grammar) => engine.UnloadGrammar(grammar);

    public void UnloadAllGrammars() => engine.UnloadAllGrammars();

    public RecognitionResult? EmulateRecognize(string inputText) => engine.EmulateRecognize(inputText);

    public RecognitionResult? EmulateRecognize(string inputText, CompareOptions compareOptions) =>
        engine.EmulateRecognize(inputText, compareOptions);

    public RecognitionResult? EmulateRecognize(RecognizedWordUnit[] wordUnits, CompareOptions compareOptions) =>
        engine.EmulateRecognize(wordUnits, compareOptions);

    public void EmulateRecognizeAsync(string inputText) => engine.EmulateRecognizeAsync(inputText);

    public void EmulateRecognizeAsync(string inputText, CompareOptions compareOptions) =>
        engine.EmulateRecognizeAsync(inputText, compareOptions);

    public void EmulateRecognizeAsync(RecognizedWordUnit[] wordUnits, CompareOptions compareOptions) =>
        engine.EmulateRecognizeAsync(wordUnits, compareOptions);

    public void RequestRecognizerUpdate() => engine.RequestRecognizerUpdate();

    public void RequestRecognizerUpdate(object? userToken) => engine.RequestRecognizerUpdate(userToken);

    public void RequestRecognizerUpdate(object? userToken, TimeSpan audioPositionAheadToRaiseUpdate) =>
        engine.RequestRecognizerUpdate(userToken, audioPositionAheadToRaiseUpdate);

    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (disposing)
            engine.Dispose();
    }

    private void UpdateState()
    {
        lock (gate)
        {
            if (!Enabled)
                engine.RecognizeAsyncCancel();
            var isListening = Enabled && (State == RecognizerState.Listening || TryListen());
            Enter(isListening ? RecognizerState.Listening : RecognizerState.Stopped);
        }
    }

    private bool TryListen()
    {
        if (Grammars.Count == 0)
            return false;
        try
        {
            engine.SetInputToDefaultAudioDevice();
            engine.RecognizeAsync(RecognizeMode.Multiple);
            return true;
        }
        catch (InvalidOperationException error) when (error.InnerException is ReadbackException)
        {
            engine.Post(new AudioSignalProblemOccurredEventArgs(AudioSignalProblem.NoSignal, level: 0, AudioPosition));
            return false;
        }
    }

    private void Enter(RecognizerState state)
    {
        if (state != State)
            engine.Post(new StateChangedEventArgs(State = state));
    }

    private void Raise(EventArgs happening)
    {
        if (happening is RecognizeCompletedEventArgs { Error: not null })
        {
            lock (gate)
                Enter(RecognizerState.Stopped);
        }

        var raised = new RaisedEvent(this, happening);
        raised.Offer(StateChanged);
        raised.Offer(EmulateRecognizeCompleted);
        raised.Offer(RecognizerUpdateReached);
        raised.Offer(SpeechRecognitionRejected);
        raised.Offer(SpeechRecognized);
        raised.Offer(SpeechHypothesized);
        raised.Offer(SpeechDetected);
        raised.Offer(AudioSignalProblemOccurred);
        raised.Offer(AudioLevelUpdated);
        raised.Offer(AudioStateChanged);
        raised.Offer(LoadGrammarCompleted);
    }
}
