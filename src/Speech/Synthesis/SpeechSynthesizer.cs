using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Globalization;
using System.Runtime.ExceptionServices;
using Readback.Realtime;
using Readback.Speech.AudioFormat;

namespace Readback.Speech.Synthesis;

/// <summary>
/// Speaks prompts, one after another. The events of <see cref="Speak(Prompt)"/> come before it returns. All others come in
/// order, through the synchronisation context that it was made in or else on the thread pool.
/// </summary>
public sealed class SpeechSynthesizer : IDisposable
{
    private readonly IAudioOutput speaker;
    private readonly EventQueue events = new();
    private readonly PromptPlayer player = new();
    private readonly InstalledVoice[] voices = [.. VoiceInfo.All.Select(voice => new InstalledVoice(voice))];
    private readonly OrderedDictionary<Uri, string> lexicons = [];
    private volatile bool isDisposed;

    public SpeechSynthesizer()
        : this(AudioDevices.Speaker())
    {
    }

    internal SpeechSynthesizer(IAudioOutput speaker)
    {
        this.speaker = speaker;
        Queue = new PromptQueue(player, new SpeakerOutput(speaker), Post);
    }

    public event EventHandler<StateChangedEventArgs>? StateChanged;

    public event EventHandler<SpeakStartedEventArgs>? SpeakStarted;

    public event EventHandler<VoiceChangeEventArgs>? VoiceChange;

    public event EventHandler<SpeakProgressEventArgs>? SpeakProgress;

    public event EventHandler<BookmarkReachedEventArgs>? BookmarkReached;

    public event EventHandler<PhonemeReachedEventArgs>? PhonemeReached;

    public event EventHandler<VisemeReachedEventArgs>? VisemeReached;

    public event EventHandler<SpeakCompletedEventArgs>? SpeakCompleted;

    public SynthesizerState State => Queue.State;

    /// <summary>From -10, a third of the usual speed, to 10, three times it. It holds from the next prompt on.</summary>
    public int Rate
    {
        get => player.Rate;
        set => player.Rate = Require.Within(value, -PromptPlayer.MaxRate, PromptPlayer.MaxRate);
    }

    public int Volume { get => player.Volume; set => player.Volume = Require.Within(value, 0, PromptPlayer.MaxVolume); }

    /// <summary>The voice of the prompts that are asked for from now on.</summary>
    public VoiceInfo Voice { get; private set; } = VoiceInfo.All[0];

    private PromptQueue Queue { get; }

    private PromptQueue OpenQueue => isDisposed ? throw new ObjectDisposedException(nameof(SpeechSynthesizer)) : Queue;

    private VoiceInfo[] EnabledVoices => [.. voices.Where(voice => voice.Enabled).Select(voice => voice.VoiceInfo)];

    public void Speak(string textToSpeak) => Speak(new Prompt(textToSpeak));

    public void Speak(PromptBuilder promptBuilder) => Speak(new Prompt(promptBuilder));

    public void SpeakSsml(string textToSpeak) => Speak(new Prompt(textToSpeak, SynthesisTextFormat.Ssml));

    /// <exception cref="FormatException">Its SSML has a fault.</exception>
    /// <exception cref="InvalidOperationException">The synthesiser is paused, or the speaker failed.</exception>
    /// <exception cref="OperationCanceledException">Another thread cancelled it.</exception>
    public void Speak(Prompt prompt)
    {
        if (State == SynthesizerState.Paused)
            throw new InvalidOperationException("Speak would never return while the synthesiser is paused. Call Resume first.");

        var happenings = new BlockingCollection<EventArgs>();
        var queued = Enqueue(prompt, happenings.Add);
        Action<EventArgs> raise = events.IsOnHandlersThread ? Raise : Post;
        try
        {
            EventArgs happening;
            while ((happening = happenings.Take()) is not SpeakCompletedEventArgs)
                raise(happening);
            if (happening is SpeakCompletedEventArgs { Error: { } error })
                ExceptionDispatchInfo.Throw(error);
        }
        finally
        {
            // If a handler threw, the rest is not said.
            Queue.Cancel(other => ReferenceEquals(other, queued));
        }
    }

    public Prompt SpeakAsync(string textToSpeak) => Enqueue(new Prompt(textToSpeak), Post).Prompt;

    public Prompt SpeakAsync(PromptBuilder promptBuilder) => Enqueue(new Prompt(promptBuilder), Post).Prompt;

    public Prompt SpeakSsmlAsync(string textToSpeak) => Enqueue(new Prompt(textToSpeak, SynthesisTextFormat.Ssml), Post).Prompt;

    public void SpeakAsync(Prompt prompt) => Enqueue(prompt, Post);

    public void SpeakAsyncCancel(Prompt prompt)
    {
        ArgumentNullException.ThrowIfNull(prompt);
        OpenQueue.Cancel(queued => queued.Prompt == prompt);
    }

    public void SpeakAsyncCancelAll() => OpenQueue.Cancel(_ => true);

    public Prompt? GetCurrentlySpokenPrompt() => OpenQueue.Current;

    public void Pause() => OpenQueue.SetPaused(true);

    public void Resume() => OpenQueue.SetPaused(false);

    public ReadOnlyCollection<InstalledVoice> GetInstalledVoices() => voices.AsReadOnly();

    public ReadOnlyCollection<InstalledVoice> GetInstalledVoices(CultureInfo culture) =>
        new(English.Includes(Require.NotNull(culture).Name) ? voices : []);

    /// <param name="name">One of ours, or an English voice of Windows, for which ours of the same gender stands in.</param>
    public void SelectVoice(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Voice = Array.Find(EnabledVoices, voice => voice.AnswersTo(name)) ?? throw new ArgumentException(
            $"No enabled voice is called '{name}'. There are: {string.Join(", ", EnabledVoices.Select(voice => voice.Name))}.",
            nameof(name));
    }

    public void SelectVoiceByHints(VoiceGender gender) => SelectVoiceByHints(gender, VoiceAge.NotSet);

    public void SelectVoiceByHints(VoiceGender gender, VoiceAge age) => SelectVoiceByHints(gender, age, voiceAlternate: 1);

    public void SelectVoiceByHints(VoiceGender gender, VoiceAge age, int voiceAlternate) =>
        SelectVoiceByHints(gender, age, voiceAlternate, English.Culture);

    /// <param name="voiceAlternate">Which of the voices that fit, counting from 1.</param>
    public void SelectVoiceByHints(VoiceGender gender, VoiceAge age, int voiceAlternate, CultureInfo culture)
    {
        Require.Defined(gender);
        Require.Defined(age);
        ArgumentOutOfRangeException.ThrowIfNegative(voiceAlternate);
        English.Require(culture);
        var fitting = Array.FindAll(EnabledVoices, voice => voice.Gender == gender) is [_, ..] some ? some : EnabledVoices;
        Voice = fitting.Length > 0
            ? fitting[Math.Max(0, voiceAlternate - 1) % fitting.Length]
            : throw new InvalidOperationException("No voice is enabled.");
    }

    /// <param name="uri">A file of PLS. Where two lexicons have a word, the earlier one holds.</param>
    public void AddLexicon(Uri uri, string mediaType)
    {
        if (mediaType != "application/pls+xml")
            throw new NotSupportedException($"Readback reads no lexicon of the type '{mediaType}'. Use application/pls+xml.");
        lexicons[Require.NotNull(uri)] = PronunciationLexicon.Read(Documents.PathOf(uri.OriginalString));
    }

    public void RemoveLexicon(Uri uri)
    {
        if (!lexicons.Remove(Require.NotNull(uri)))
            throw new InvalidOperationException($"The lexicon '{uri}' was not added.");
    }

    public void SetOutputToDefaultAudioDevice() => OpenQueue.SetOutput(() => new SpeakerOutput(speaker));

    public void SetOutputToNull() => OpenQueue.SetOutput(() => StreamOutput.Nowhere);

    /// <summary>The file has 16-bit mono at 16 kHz, and is whole after each prompt.</summary>
    public void SetOutputToWaveFile(string path) => SetOutputToWaveFile(path, SpeechAudioFormatInfo.Native);

    public void SetOutputToWaveFile(string path, SpeechAudioFormatInfo formatInfo)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var codec = new SampleCodec(Require.NotNull(formatInfo));
        OpenQueue.SetOutput(() => new StreamOutput(path, codec));
    }

    public void SetOutputToWaveStream(Stream audioDestination) =>
        SetOutput(audioDestination, SpeechAudioFormatInfo.Native, isWave: true);

    public void SetOutputToAudioStream(Stream audioDestination, SpeechAudioFormatInfo formatInfo) =>
        SetOutput(audioDestination, formatInfo, isWave: false);

    public void Dispose()
    {
        isDisposed = true;
        events.NoteDisposal();
        Queue.Close();
    }

    private void SetOutput(Stream audioDestination, SpeechAudioFormatInfo formatInfo, bool isWave)
    {
        var output = new StreamOutput(Require.NotNull(audioDestination), new SampleCodec(Require.NotNull(formatInfo)), isWave);
        OpenQueue.SetOutput(() => output);
    }

    private QueuedPrompt Enqueue(Prompt prompt, Action<EventArgs> raise)
    {
        var queued = new QueuedPrompt(Require.NotNull(prompt), Voice, EnabledVoices, string.Concat(lexicons.Values), raise);
        OpenQueue.Add(queued);
        return queued;
    }

    private void Post(EventArgs happening) => events.Post(() => Raise(happening));

    private void Raise(EventArgs happening)
    {
        var raised = new RaisedEvent(this, happening);
        raised.Offer(StateChanged);
        raised.Offer(SpeakStarted);
        raised.Offer(VoiceChange);
        raised.Offer(SpeakProgress);
        raised.Offer(BookmarkReached);
        raised.Offer(PhonemeReached);
        raised.Offer(VisemeReached);
        raised.Offer(SpeakCompleted);
    }
}
