using System.Threading.Channels;
using Readback.Decoding;
using Readback.Dsp;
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

    private readonly Channel<VoiceCommand> commands = Channel.CreateUnbounded<VoiceCommand>();
    private readonly VoiceLoopOptions options;
    private readonly FaultLog faults;
    private readonly Recognizer recognizer;
    private readonly FrameProcessor processor;
    private readonly CaptureQueue capture;
    private readonly SynthesisWorker synthesis;
    private readonly DeviceWatchdog speaker;
    private readonly IDisposable microphone;
    private readonly CancellationTokenSource stopping = new();
    private readonly Lazy<Task> stopped;
    private readonly Task threads;
    private volatile bool isMuted;
    private volatile bool isTalkPressed;
    private volatile Synthesizer? synthesizer;

    private VoiceLoop(Grammar grammar, VoiceLoopOptions options)
    {
        this.options = options;
        synthesizer = options.Synthesizer;
        faults = new FaultLog(options.Logger);
        stopped = new Lazy<Task>(() => Task.Run(StopAsync));
        var render = new RenderBuffer();
        var playback = new PlaybackQueue(Checked(options.Output.SampleRate), render) { Tap = options.ReplyTap };
        var recording = options.Input as RecordedInput;
        var isLive = recording is null;

        // A recording cannot have heard the replies, so it is given none to cancel.
        var echoReference = isLive ? render : new RenderBuffer();
        capture = new CaptureQueue(Checked(options.Input.SampleRate), isLive, CurrentInputState, echoReference);
        recognizer = options.Server is { } server
            ? new RemoteRecognizer(server, grammar, options.Recognition, faults, isLive)
            : new Recognizer(grammar, options.Recognition);
        processor = new FrameProcessor(recognizer, echoReference, Publish) { Filter = Guarded(options.InputFilter) };
        try
        {
            // A recording is opened last, so that it is not used up by a start that fails.
            if (isLive)
                microphone = DeviceWatchdog.ForMicrophone(options.Input, capture.Receive, faults);
            speaker = DeviceWatchdog.ForSpeaker(options.Output, playback.Fill, faults);
            microphone ??= recording!.Play(capture.Receive);
        }
        catch
        {
            microphone?.Dispose();
            speaker?.Dispose();
            (recognizer as IDisposable)?.Dispose();
            throw;
        }

        synthesis = new SynthesisWorker(playback, () => speaker.IsUp, faults);
        var recognition = new RecognitionWorker(
            capture, processor, options.AllowInterruption && isLive ? synthesis.BargeIn : null, faults);
        var inputEnd = (microphone as RecordingStream)?.Completion;
        inputEnd?.ContinueWith(_ => capture.Finish(), TaskScheduler.Default);
        threads = Task.WhenAll(
            DedicatedThread.Run(() => RunRecognition(recognition, inputEnd)), DedicatedThread.Run(RunSynthesis));
    }

    /// <summary>
    /// The commands, in order. They wait until they are read, so a slow handler loses none, and after one that throws the
    /// rest can still be read. They end when the loop is disposed, or a recording ends.
    /// </summary>
    public IAsyncEnumerable<VoiceCommand> Commands => commands.Reader.ReadAllAsync();

    /// <inheritdoc cref="Recognizer.Grammar"/>
    public Grammar Grammar { get => recognizer.Grammar; set => recognizer.Grammar = value; }

    /// <summary>What replies are spoken with, from the next one on.</summary>
    public Synthesizer Synthesizer
    {
        get => synthesizer ??= new Synthesizer(logger: new GuardedLogger(options.Logger));
        set => synthesizer = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>While true, nothing is recognised. A command that is under way is dropped.</summary>
    public bool IsMuted { get => isMuted; set => isMuted = value; }

    /// <summary>
    /// The button of <see cref="VoiceLoopOptions.PushToTalk"/>. Releasing it ends a command without waiting for a pause.
    /// </summary>
    public bool IsTalkPressed { get => isTalkPressed; set => isTalkPressed = value; }

    /// <summary>Whether a reply is being spoken.</summary>
    public bool IsSpeaking => synthesis.IsSpeaking;

    /// <inheritdoc cref="Recognizer.Partial"/>
    public string Partial => processor.Partial;

    /// <summary>The input's level now, in decibels relative to full scale, for a meter.</summary>
    public float Level => processor.Level;

    /// <summary>The input's level between words, in decibels relative to full scale.</summary>
    public float NoiseLevel => processor.NoiseLevel;

    /// <summary>Opens the devices and starts listening.</summary>
    /// <exception cref="ReadbackException">A device or the server cannot be opened, or the grammar is too large.</exception>
    public static VoiceLoop Start(Grammar grammar, VoiceLoopOptions? options = null) =>
        new(grammar, options ?? new VoiceLoopOptions());

    /// <summary>
    /// For display: for each of 13 cepstral coefficients, how many of the last 100 frames of speech fell in each of 8
    /// cells.
    /// </summary>
    public int[][] GetHistograms() => [.. recognizer.CellCounts.ToArray().Chunk(Codebook.EightCells.Levels.Length)];

    /// <inheritdoc cref="SayAsync(string, SpeechOptions, bool, CancellationToken)"/>
    public Task<bool> SayAsync(string text, SpeakingStyle style = SpeakingStyle.Neutral) =>
        SayAsync(text, new SpeechOptions { Style = style }, urgent: false);

    /// <summary>Says something, after the replies already waiting.</summary>
    /// <param name="urgent">
    /// Whether it goes first, and cannot be interrupted. A routine reply that it cuts off is said again after it.
    /// </param>
    /// <returns>
    /// True once it has all been played; false if a person interrupted it, the loudspeaker failed, the loop was disposed, or
    /// 100 replies as urgent as it were already waiting.
    /// </returns>
    /// <exception cref="ReadbackException">The text is too long, or its SSML has a fault.</exception>
    public Task<bool> SayAsync(string text, SpeechOptions speech, bool urgent, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(speech);
        return synthesis.SayAsync(
            new Reply(() => Synthesizer.Open(text, ForRoom(speech, processor.NoiseLevel)), urgent), cancellationToken);
    }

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

    private static int Checked(int sampleRate) => sampleRate is >= AudioReader.MinRate and <= AudioReader.MaxRate
        ? sampleRate
        : throw new ReadbackException($"a device's rate of {sampleRate} Hz is outside the limit of 8 to 192 kHz");

    private InputState CurrentInputState() =>
        isMuted ? InputState.Muted : options.PushToTalk && !isTalkPressed ? InputState.Released : InputState.Open;

    private void Publish(VoiceCommand result)
    {
        if (result.IsAccepted || options.IncludeRejected)
            commands.Writer.TryWrite(result);
    }

    /// <summary>A filter that throws is reported, once for each run of failures, and listening goes on.</summary>
    private Action<Span<float>>? Guarded(Action<Span<float>>? filter)
    {
        var isFailing = false;
        return filter is null ? null : frame =>
        {
            try
            {
                filter(frame);
                isFailing = false;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                if (!isFailing)
                    faults.Fault("the input filter threw an exception", error);
                isFailing = true;
            }
        };
    }

    private void RunRecognition(RecognitionWorker recognition, Task? inputEnd)
    {
        try
        {
            recognition.Run(stopping.Token);
            commands.Writer.TryComplete(inputEnd?.Exception?.InnerException);
        }
        catch (Exception error)
        {
            commands.Writer.TryComplete(stopping.IsCancellationRequested ? null : error);
        }
    }

    private void RunSynthesis()
    {
        WarmUp();
        synthesis.Run();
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
        await stopping.CancelAsync().ConfigureAwait(false);
        capture.Close();
        synthesis.Close();
        (recognizer as IDisposable)?.Dispose();
        await Task.WhenAll(DedicatedThread.Run(microphone.Dispose), DedicatedThread.Run(speaker.Dispose), threads)
            .ConfigureAwait(false);
    }
}
