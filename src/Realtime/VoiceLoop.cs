using NAudio.Wave;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Realtime;

/// <summary>
/// Listens for commands and speaks replies, both at once. It does not obey its own voice, a person can interrupt it, and it
/// reopens a device that fails. All its members are safe to use from any thread.
/// </summary>
public sealed class VoiceLoop : IAsyncDisposable, IDisposable
{
    /// <summary>
    /// The room levels, in decibels under full scale, between which the automatic style goes from neutral to Lombard.
    /// </summary>
    private const float QuietRoom = -55;
    private const float LoudRoom = -30;

    /// <summary>A recogniser cannot be without a grammar, so a loop that has none has this one, switched off.</summary>
    private static readonly Lazy<Grammar> NoCommands = new(() => Grammar.Parse("public <none> = none;"));

    private readonly VoiceLoopOptions options;
    private readonly FaultLog faults;
    private readonly CommandQueue commands;
    private readonly CapturePipeline? capture;
    private readonly PlaybackPipeline? playback;
    private readonly ReplyDrafter drafter;
    private readonly Lazy<Task> stopped;
    private volatile bool isMuted;
    private volatile bool isTalkPressed;
    private volatile Synthesizer? synthesizer;
    private volatile DefaultVoice? defaultVoice;

    /// <param name="grammar">Null for a loop that does not listen.</param>
    private VoiceLoop(Grammar? grammar, bool speaks, VoiceLoopOptions options, bool isGrammarOn = true)
    {
        var logger = new GuardedLogger(options.Recognition.Logger ?? options.Logger);
        this.options = options = options with { Recognition = options.Recognition with { Logger = logger } };
        synthesizer = options.Synthesizer;
        faults = new FaultLog(options.Logger);
        commands = new CommandQueue(faults);
        drafter = new ReplyDrafter(() => Synthesizer, speech => ForRoom(speech, NoiseLevel));
        stopped = new Lazy<Task>(() => Task.Run(StopAsync));
        var render = new RenderBuffer { Side = options.EchoReference is LoopbackInput ? new RenderBuffer() : null };
        capture = grammar is null ? null : new CapturePipeline(grammar, options, render, CurrentInputState, commands, faults);
        try
        {
            if (!isGrammarOn)
                Grammars.Disable(GrammarSet.MainName);
            playback = speaks ? OpenSpeaker(render) : null;
            capture?.Processor.SpeechStarted = start => commands.Raise(SpeechStarted, this, start);
            capture?.Processor.WakePhraseHeard = end => commands.Raise(WakePhraseHeard, this, end);
            if (options is { PredictReply: { } predict, Input.Pacing: not InputPacing.OnDemand })
                capture?.Processor.Paused = words => playback?.Worker.WhenIdle(() => DraftReply(words, predict));

            // A recording is opened last, so that it is not used up by a start that fails.
            capture?.Start(playback?.Worker);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Someone has begun to speak, whatever they say; it gives the time at which they did. Events are raised on the thread pool,
    /// one at a time and before the commands that follow them. A handler that throws is logged.
    /// </summary>
    public event EventHandler<TimeSpan>? SpeechStarted;

    /// <inheritdoc cref="Recognizer.WakePhraseHeard"/>
    public event EventHandler<TimeSpan>? WakePhraseHeard;

    /// <summary>
    /// The commands, in order. They wait until they are read, so a slow handler loses none, and after one that throws the
    /// rest can still be read. They end when the loop is disposed, or a recording ends.
    /// </summary>
    public IAsyncEnumerable<VoiceCommand> Commands => commands.ReadAllAsync();

    /// <inheritdoc cref="Recognizer.Grammar"/>
    public Grammar Grammar
    {
        get => Grammars.Main;
        set
        {
            if (NoCommands.IsValueCreated && Grammars.Main == NoCommands.Value)
                Grammars.Add(GrammarSet.MainName, value);
            else
                Grammars.Main = value;
        }
    }

    /// <inheritdoc cref="Recognizer.Grammars"/>
    public GrammarSet Grammars
    {
        get
        {
            Capture.NoteSetUp();
            return Capture.Recognizer.Grammars;
        }
    }

    /// <summary>What replies are spoken with, from the next one on. Until it is set, it follows the grammar's lexicon.</summary>
    public Synthesizer Synthesizer
    {
        get => synthesizer ?? DefaultSynthesizer();
        set => synthesizer = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>While true, nothing is recognised. A command that is under way is dropped.</summary>
    public bool IsMuted { get => isMuted; set => isMuted = value; }

    /// <summary>
    /// The button of <see cref="VoiceLoopOptions.PushToTalk"/>. Releasing it ends a command without waiting for a pause. What is
    /// said up to 0.3 s before a press and 0.25 s after it still counts.
    /// </summary>
    public bool IsTalkPressed { get => isTalkPressed; set => isTalkPressed = value; }

    /// <summary>Whether a reply is being spoken.</summary>
    public bool IsSpeaking => playback is { Worker.IsSpeaking: true };

    /// <inheritdoc cref="Recognizer.Partial"/>
    public string Partial => capture?.Processor.Partial ?? "";

    /// <summary>The input's level now, in decibels relative to full scale, for a meter.</summary>
    public float Level => capture?.Processor.Level ?? Decibels.FromPower(0);

    /// <summary>The input's level between words, in decibels relative to full scale.</summary>
    public float NoiseLevel => capture?.Processor.NoiseLevel ?? Decibels.FromPower(0);

    private CapturePipeline Capture =>
        capture ?? throw new InvalidOperationException($"This loop only speaks: it was made by {nameof(StartSpeaking)}.");

    private SynthesisWorker Replies => playback?.Worker
        ?? throw new InvalidOperationException($"This loop only listens: it was made by {nameof(StartListening)}.");

    /// <summary>Opens the devices and starts listening.</summary>
    /// <exception cref="ReadbackException">A device or the server cannot be opened, or the grammar is too large.</exception>
    public static VoiceLoop Start(Grammar grammar, VoiceLoopOptions? options = null) =>
        new(grammar ?? throw new ArgumentNullException(nameof(grammar)), speaks: true, options ?? new VoiceLoopOptions());

    /// <summary>Starts a loop that only listens. It opens no loudspeaker and loads no voice.</summary>
    /// <inheritdoc cref="Start" path="/exception"/>
    public static VoiceLoop StartListening(Grammar grammar, VoiceLoopOptions? options = null) =>
        new(grammar ?? throw new ArgumentNullException(nameof(grammar)), speaks: false, options ?? new VoiceLoopOptions());

    /// <summary>Starts a loop with no grammar, which hears only the answers to its questions until it is given one.</summary>
    /// <exception cref="ReadbackException">A device or the server cannot be opened.</exception>
    public static VoiceLoop StartAsking(VoiceLoopOptions? options = null) =>
        new(NoCommands.Value, speaks: true, options ?? new VoiceLoopOptions(), isGrammarOn: false);

    /// <summary>Starts a loop that only speaks. It opens no microphone and loads no acoustic model.</summary>
    /// <exception cref="ReadbackException">The loudspeaker cannot be opened.</exception>
    public static VoiceLoop StartSpeaking(VoiceLoopOptions? options = null) =>
        new(grammar: null, speaks: true, options ?? new VoiceLoopOptions());

    /// <summary>
    /// For display: for each of 13 cepstral coefficients, how many of the last 100 frames of speech fell in each of 8
    /// cells.
    /// </summary>
    public int[][] GetHistograms() => [.. Capture.Recognizer.CellCounts.ToArray().Chunk(Codebook.EightCells.Levels.Length)];

    /// <inheritdoc cref="SayAsync(string, SpeechOptions, bool, CancellationToken)"/>
    public Task<bool> SayAsync(string text, SpeakingStyle style = SpeakingStyle.Neutral) =>
        SayAsync(text, new SpeechOptions { Style = style });

    /// <summary>Says something, after the replies already waiting.</summary>
    /// <param name="urgent">
    /// Whether it goes first, and cannot be interrupted. A routine reply that it cuts off is said again after it.
    /// </param>
    /// <returns>
    /// True once it has all been played; false if a person interrupted it, the loudspeaker failed, the loop was disposed, or
    /// 100 replies as urgent as it were already waiting.
    /// </returns>
    /// <exception cref="ReadbackException">The text is too long, or its SSML has a fault.</exception>
    public Task<bool> SayAsync(
        string text, SpeechOptions speech, bool urgent = false, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(speech);
        return Replies.SayAsync(new Reply(() => drafter.Open(text, speech), urgent), cancellationToken);
    }

    /// <summary>
    /// Plays any sound, such as a chime or another engine's voice, in its turn among the replies and cancelled as echo like
    /// them. One that an urgent reply cuts off gives false, since it cannot be rewound.
    /// </summary>
    /// <param name="sound">At 8 to 192 kHz and in up to 32 channels. It is read on the loop's thread, until it ends.</param>
    /// <inheritdoc cref="SayAsync(string, SpeechOptions, bool, CancellationToken)" path="/param|/returns"/>
    /// <exception cref="ReadbackException">Its format is outside those limits.</exception>
    public Task<bool> PlayAsync(ISampleProvider sound, bool urgent = false, CancellationToken cancellationToken = default)
    {
        // A reader checks the format as it opens, and reads nothing yet.
        AudioReader.From(sound).Dispose();
        return Replies.SayAsync(new Reply(() => sound, urgent) { CanRepeat = false }, cancellationToken);
    }

    /// <summary>Asks a question, and listens as <see cref="ListenAsync"/> does. The answer may interrupt it.</summary>
    /// <param name="timeLimit">How soon after the question the answer must begin.</param>
    /// <inheritdoc cref="ListenAsync" path="/returns"/>
    /// <exception cref="ReadbackException">The question cannot be said, or the grammar is too large.</exception>
    public Task<VoiceCommand?> AskAsync(
        string question,
        Grammar answers,
        TimeSpan timeLimit,
        SpeechOptions? speech = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(question);
        var replies = Replies;
        return Capture.FollowUps.RunAsync(Prepare(answers, timeLimit), Ask, cancellationToken);

        Task Ask(Action onBegun) => replies.SayAsync(
            new Reply(() => drafter.Open(question, speech ?? new SpeechOptions()), isUrgent: false) { OnBegun = onBegun },
            cancellationToken);
    }

    /// <summary>
    /// Listens for one phrase of a grammar, and for nothing else, without the wake phrase; then goes back to the loop's own
    /// grammars. Several such waits take their turns.
    /// </summary>
    /// <param name="timeLimit">How soon it must begin, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
    /// <returns>The accepted answer, which is not among the <see cref="Commands"/>; null if there was none in time.</returns>
    /// <exception cref="ReadbackException">The grammar is too large.</exception>
    public Task<VoiceCommand?> ListenAsync(Grammar answers, TimeSpan timeLimit, CancellationToken cancellationToken = default) =>
        Capture.FollowUps.RunAsync(Prepare(answers, timeLimit), ask: null, cancellationToken);

    /// <summary>
    /// Stops listening and speaking at once, and closes the devices. Commands that were already accepted can still be read.
    /// </summary>
    public ValueTask DisposeAsync() => new(stopped.Value);

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => stopped.Value.GetAwaiter().GetResult();

    /// <summary>The options with the automatic style settled for a room of some level.</summary>
    internal static SpeechOptions ForRoom(SpeechOptions speech, float noiseLevel) => speech.Style != SpeakingStyle.Auto
        ? speech
        : speech with
        {
            Style = SpeakingStyle.Lombard,
            Intensity = speech.Intensity * Math.Clamp((noiseLevel - QuietRoom) / (LoudRoom - QuietRoom), 0, 1),
        };

    private InputState CurrentInputState() =>
        isMuted ? InputState.Muted : options.PushToTalk && !isTalkPressed ? InputState.Released : InputState.Open;

    private Synthesizer DefaultSynthesizer()
    {
        var lexicon = capture?.Recognizer.Grammar.Lexicon;
        if (defaultVoice is not { } current || current.Lexicon != lexicon)
            defaultVoice = current = new(lexicon, new Synthesizer(lexicon: lexicon, logger: new GuardedLogger(options.Logger)));
        return current.Synthesizer;
    }

    private PlaybackPipeline OpenSpeaker(RenderBuffer render)
    {
        var queue = new PlaybackQueue(AudioDevices.Checked(options.Output.SampleRate), render)
        {
            Tap = options.ReplyTap,
            Record = capture?.Loopback is { } loopback ? loopback.OfferReplies : render.Add,
        };
        return new PlaybackPipeline(options.Output, queue, faults, IsIdle, WarmUp);

        bool IsIdle() => capture is { IsLive: true, Processor.IsIdle: true } && !IsSpeaking;
    }

    private void DraftReply(string words, Func<VoiceCommand, string?> predict)
    {
        try
        {
            if (Capture.Recognizer.Grammars.Match(words) is { } command && predict(command) is { } reply)
                drafter.Begin(reply);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            faults.Fault("a reply could not be predicted", error);
        }
    }

    /// <summary>The caller's thread compiles the grammar, and not the one that is to begin the question.</summary>
    private FollowUp Prepare(Grammar answers, TimeSpan timeLimit)
    {
        ArgumentNullException.ThrowIfNull(answers);
        if (timeLimit != Timeout.InfiniteTimeSpan)
            ArgumentOutOfRangeException.ThrowIfLessThan(timeLimit, TimeSpan.Zero);
        Capture.NoteSetUp();
        if (options is { Server: null, Recognition: var recognition })
            answers.GraphFor(recognition.ModelInUse, recognition.WakePhrase, recognition.Anywhere);
        return new FollowUp(answers, timeLimit);
    }

    /// <summary>The first speech loads the voice and compiles its code. Doing that now keeps the first reply quick.</summary>
    private void WarmUp()
    {
        try
        {
            Synthesizer.Speak("1", new SpeechOptions { Style = SpeakingStyle.Lombard });
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            faults.Fault("the voice failed to warm up", error);
        }
    }

    private async Task StopAsync()
    {
        await Task.WhenAll(StopAsync(capture), StopAsync(playback)).ConfigureAwait(false);
        commands.Complete(error: null);

        static Task StopAsync(IAsyncDisposable? half) => half?.DisposeAsync().AsTask() ?? Task.CompletedTask;
    }

    private sealed record DefaultVoice(Lexicon? Lexicon, Synthesizer Synthesizer);
}
