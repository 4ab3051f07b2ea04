using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Globalization;
using System.Runtime.ExceptionServices;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Speech.AudioFormat;

namespace Readback.Speech.Recognition;

/// <summary>
/// Hears the phrases of its grammars. The events of <see cref="Recognize()"/> and <see cref="EmulateRecognize(string)"/> come on
/// the calling thread. All others come in order, through the synchronisation context that it was made in or else on the thread
/// pool. None comes after <see cref="Dispose()"/>.
/// </summary>
public class SpeechRecognitionEngine : IDisposable
{
    private const CompareOptions UnsupportedComparisons =
        CompareOptions.IgnoreNonSpace | CompareOptions.IgnoreSymbols | CompareOptions.StringSort;

    private readonly Lock gate = new();
    private readonly EventQueue events = new();
    private readonly LoadedGrammars grammars = new();
    private readonly RecognizerSettings settings = new();
    private readonly InputSelector input;

    /// <summary>The latest, which may be over.</summary>
    private volatile Operation? operation;

    private volatile bool isDisposed;

    public SpeechRecognitionEngine()
        : this(AudioDevices.Microphone())
    {
    }

    /// <exception cref="NotSupportedException">It is not English.</exception>
    public SpeechRecognitionEngine(CultureInfo culture)
        : this() => English.Require(culture);

    public SpeechRecognitionEngine(RecognizerInfo recognizerInfo)
        : this() => ArgumentNullException.ThrowIfNull(recognizerInfo);

    /// <param name="recognizerId">Ours, or that of an English recogniser of Microsoft's, for which ours stands in.</param>
    public SpeechRecognitionEngine(string recognizerId)
        : this()
    {
        var parts = Require.NotEmpty(recognizerId).Split('-', '_');
        if (recognizerId != RecognizerInfo.Id && parts is not (["MS", "1033" or "2057", ..] or ["SR", "MS", "en", ..]))
            throw new ArgumentException($"The only recogniser is {RecognizerInfo.Id}.", nameof(recognizerId));
    }

    internal SpeechRecognitionEngine(IAudioInput microphone) => input = new InputSelector(microphone);

    public event EventHandler<LoadGrammarCompletedEventArgs>? LoadGrammarCompleted;

    public event EventHandler<AudioStateChangedEventArgs>? AudioStateChanged;

    public event EventHandler<AudioLevelUpdatedEventArgs>? AudioLevelUpdated;

    /// <summary>It tells of clipping, and of three seconds of nothing but zeros.</summary>
    public event EventHandler<AudioSignalProblemOccurredEventArgs>? AudioSignalProblemOccurred;

    public event EventHandler<SpeechDetectedEventArgs>? SpeechDetected;

    public event EventHandler<SpeechHypothesizedEventArgs>? SpeechHypothesized;

    public event EventHandler<SpeechRecognizedEventArgs>? SpeechRecognized;

    public event EventHandler<SpeechRecognitionRejectedEventArgs>? SpeechRecognitionRejected;

    public event EventHandler<RecognizerUpdateReachedEventArgs>? RecognizerUpdateReached;

    public event EventHandler<RecognizeCompletedEventArgs>? RecognizeCompleted;

    public event EventHandler<EmulateRecognizeCompletedEventArgs>? EmulateRecognizeCompleted;

    public RecognizerInfo RecognizerInfo => RecognizerInfo.Only;

    public ReadOnlyCollection<Grammar> Grammars => grammars.All;

    /// <summary>That of a raw stream, or else the one that all audio is brought to. Null if there is no input.</summary>
    public SpeechAudioFormatInfo? AudioFormat => input.Format;

    public AudioState AudioState => operation?.Events.State ?? AudioState.Stopped;

    public int AudioLevel => AudioState == AudioState.Stopped ? 0 : operation?.Input.Meter.Level ?? 0;

    /// <summary>From the start of a recording, or of the operation that opened the microphone.</summary>
    public TimeSpan AudioPosition => operation?.Input.Position ?? TimeSpan.Zero;

    /// <inheritdoc cref="AudioPosition"/>
    public TimeSpan RecognizerAudioPosition => AudioPosition;

    /// <summary>Zero is no limit. It does not hold in <see cref="RecognizeMode.Multiple"/>.</summary>
    public TimeSpan InitialSilenceTimeout
    {
        get => settings.InitialSilenceTimeout;
        set => settings.InitialSilenceTimeout = value;
    }

    /// <inheritdoc cref="InitialSilenceTimeout"/>
    public TimeSpan BabbleTimeout { get => settings.BabbleTimeout; set => settings.BabbleTimeout = value; }

    public TimeSpan EndSilenceTimeout { get => settings.EndSilenceTimeout; set => settings.EndSilenceTimeout = value; }

    public TimeSpan EndSilenceTimeoutAmbiguous
    {
        get => settings.EndSilenceTimeoutAmbiguous;
        set => settings.EndSilenceTimeoutAmbiguous = value;
    }

    public int MaxAlternates { get => settings.MaxAlternates; set => settings.MaxAlternates = value; }

    /// <inheritdoc cref="Operation.PausesAtResults"/>
    internal bool PausesAtResults { get; set; }

    /// <summary>
    /// Whether it listens all the time, for a <see cref="SpeechRecognizer"/>, and so may be typed to meanwhile.
    /// </summary>
    internal bool IsShared { get; init; }

    /// <summary>While it is set, typed text matches nothing.</summary>
    internal bool IsAsleep { get; set; }

    /// <summary>Is shown each event, after the engine's own handlers.</summary>
    internal Action<EventArgs>? Relay { get; init; }

    public static ReadOnlyCollection<RecognizerInfo> InstalledRecognizers() => new([RecognizerInfo.Only]);

    /// <exception cref="FormatException">A word cannot be pronounced, the grammar has no phrase, or it is too large.</exception>
    public void LoadGrammar(Grammar grammar)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        grammars.Load(grammar);
    }

    public void LoadGrammarAsync(Grammar grammar)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        grammars.LoadInBackground(grammar, error => Post(new LoadGrammarCompletedEventArgs(grammar, error)));
    }

    public void UnloadGrammar(Grammar grammar) => grammars.Unload(grammar);

    public void UnloadAllGrammars() => grammars.UnloadAll();

    /// <exception cref="InvalidOperationException">There is no microphone.</exception>
    public void SetInputToDefaultAudioDevice() => ChangeInput(input.UseMicrophone);

    public void SetInputToNull() => ChangeInput(input.Clear);

    /// <param name="path">Any audio file that Readback reads.</param>
    public void SetInputToWaveFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ChangeInput(() => input.UseRecording(() => MonoAudio.Open(Documents.PathOf(path)), SpeechAudioFormatInfo.Native));
    }

    public void SetInputToWaveStream(Stream audioSource)
    {
        ArgumentNullException.ThrowIfNull(audioSource);
        ChangeInput(() => input.UseRecording(() => MonoAudio.Open(audioSource), SpeechAudioFormatInfo.Native));
    }

    public void SetInputToAudioStream(Stream audioSource, SpeechAudioFormatInfo audioFormat)
    {
        var samples = new RawAudioReader(Require.NotNull(audioSource), new SampleCodec(Require.NotNull(audioFormat)));
        ChangeInput(() => input.UseRecording(() => MonoAudio.From(samples, Decoding.Recognizer.SampleRate), audioFormat));
    }

    public RecognitionResult? Recognize() => Recognize(InitialSilenceTimeout);

    /// <summary>Null if the speech was rejected, a timeout ran out, or the input ended.</summary>
    public RecognitionResult? Recognize(TimeSpan initialSilenceTimeout)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(initialSilenceTimeout, TimeSpan.Zero);
        var calls = new BlockingCollection<Action>();
        RecognizeCompletedEventArgs? completed = null;
        var started = Start(RecognizeMode.Single, initialSilenceTimeout, new OperationEvents(calls.Add, RaiseOrKeep));
        try
        {
            while (completed is null)
                calls.Take()();
        }
        finally
        {
            // If a handler threw, it would otherwise listen on for nobody.
            started.Cancel();
        }

        if (completed.Error is { } error)
            ExceptionDispatchInfo.Throw(error);
        return completed.Result;

        void RaiseOrKeep(EventArgs happening)
        {
            if ((completed = happening as RecognizeCompletedEventArgs) is null)
                Raise(happening);
        }
    }

    public void RecognizeAsync() => RecognizeAsync(RecognizeMode.Single);

    public void RecognizeAsync(RecognizeMode mode) =>
        Start(Require.Defined(mode), InitialSilenceTimeout, new OperationEvents(events.Post, Raise));

    public void RecognizeAsyncCancel() => operation?.Cancel();

    public void RecognizeAsyncStop() => operation?.Stop();

    public RecognitionResult? EmulateRecognize(string inputText) => EmulateRecognize(inputText, CompareOptions.IgnoreCase);

    public RecognitionResult? EmulateRecognize(RecognizedWordUnit[] wordUnits, CompareOptions compareOptions) =>
        EmulateRecognize(TextOf(wordUnits), compareOptions);

    public RecognitionResult? EmulateRecognize(string inputText, CompareOptions compareOptions) =>
        Emulate(inputText, compareOptions, Raise);

    public void EmulateRecognizeAsync(string inputText) => EmulateRecognizeAsync(inputText, CompareOptions.IgnoreCase);

    public void EmulateRecognizeAsync(RecognizedWordUnit[] wordUnits, CompareOptions compareOptions) =>
        EmulateRecognizeAsync(TextOf(wordUnits), compareOptions);

    public void EmulateRecognizeAsync(string inputText, CompareOptions compareOptions)
    {
        if (!IsShared)
            RequireIdle();
        Post(new EmulateRecognizeCompletedEventArgs(Emulate(inputText, compareOptions, Post)));
    }

    public void RequestRecognizerUpdate() => RequestRecognizerUpdate(userToken: null);

    public void RequestRecognizerUpdate(object? userToken) => RequestRecognizerUpdate(userToken, TimeSpan.Zero);

    /// <summary>The event comes between utterances, and nothing more is heard until its handlers return.</summary>
    public void RequestRecognizerUpdate(object? userToken, TimeSpan audioPositionAheadToRaiseUpdate)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(audioPositionAheadToRaiseUpdate, TimeSpan.Zero);
        var update = new RecognizerUpdateReachedEventArgs(userToken, AudioPosition + audioPositionAheadToRaiseUpdate);
        if (operation?.Events.TryAdd(update) != true)
            Post(update);
    }

    public object QueryRecognizerSetting(string settingName) => settings[settingName];

    public void UpdateRecognizerSetting(string settingName, int updatedValue) => settings[settingName] = updatedValue;

    public void UpdateRecognizerSetting(string settingName, string updatedValue)
    {
        _ = settings[settingName];
        settings[settingName] = int.Parse(updatedValue, CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    internal void Post(EventArgs happening) => events.Post(() => Raise(happening));

    protected virtual void Dispose(bool disposing)
    {
        lock (gate)
        {
            if (!disposing || Interlocked.Exchange(ref isDisposed, true))
                return;
            events.NoteDisposal();
            operation?.Cancel();
            input.Clear();
            grammars.UnloadAll();
        }
    }

    private static string TextOf(RecognizedWordUnit[] wordUnits) =>
        string.Join(' ', Require.NoNulls(wordUnits).Select(word => word.LexicalForm));

    private void RequireIdle()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (operation is { IsRunning: true })
            throw new InvalidOperationException("It is recognising. Wait for RecognizeCompleted, or call RecognizeAsyncCancel.");
    }

    private void RequireGrammars()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (Grammars.Count == 0)
            throw new InvalidOperationException("There is nothing to listen for. Call LoadGrammar first.");
    }

    private void ChangeInput(Action change)
    {
        lock (gate)
        {
            RequireIdle();
            operation?.Cancel();
            change();
            operation = null;
        }
    }

    private Operation Start(RecognizeMode mode, TimeSpan initialSilenceTimeout, OperationEvents itsEvents)
    {
        lock (gate)
        {
            RequireIdle();
            RequireGrammars();
            operation?.Cancel();
            var started = operation = new Operation(input.Open(itsEvents.Over), grammars, settings, itsEvents)
            {
                Mode = mode,
                InitialSilenceTimeout = initialSilenceTimeout,
                PausesAtResults = () => PausesAtResults,
            };
            started.Start();
            return started;
        }
    }

    private RecognitionResult? Emulate(string inputText, CompareOptions compareOptions, Action<EventArgs> raise)
    {
        ArgumentException.ThrowIfNullOrEmpty(inputText);
        if ((compareOptions & UnsupportedComparisons) != 0)
            throw new NotSupportedException("Text is only compared with or without its case. Use IgnoreCase or None.");
        if (!IsShared)
            RequireGrammars();
        if (IsAsleep)
            return null;

        var result = Results.Typed(inputText, compareOptions, grammars.Enabled);
        raise(new SpeechDetectedEventArgs(AudioPosition));
        raise(result is null ? new SpeechRecognitionRejectedEventArgs(Results.Empty) : new SpeechRecognizedEventArgs(result));
        return result;
    }

    private void Raise(EventArgs happening)
    {
        if (!isDisposed && happening is SpeechRecognizedEventArgs recognized)
            recognized.Result.Grammar.RaiseRecognized(recognized);
        if (isDisposed)
            return;
        var raised = new RaisedEvent(this, happening);
        raised.Offer(LoadGrammarCompleted);
        raised.Offer(AudioStateChanged);
        raised.Offer(AudioLevelUpdated);
        raised.Offer(AudioSignalProblemOccurred);
        raised.Offer(SpeechDetected);
        raised.Offer(SpeechHypothesized);
        raised.Offer(SpeechRecognized);
        raised.Offer(SpeechRecognitionRejected);
        raised.Offer(RecognizerUpdateReached);
        raised.Offer(RecognizeCompleted);
        raised.Offer(EmulateRecognizeCompleted);
        Relay?.Invoke(happening);
    }
}
