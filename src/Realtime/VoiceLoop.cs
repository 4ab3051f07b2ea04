using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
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
    private readonly Telemetry telemetry;
    private readonly Recognizer recognizer;
    private readonly FrameProcessor processor;
    private readonly CaptureQueue capture;
    private readonly SynthesisWorker synthesis;
    private readonly DeviceWatchdog speaker;
    private readonly IDisposable microphone;
    private readonly Lazy<Task> stopping;
    private readonly Task threads;
    private volatile bool isMuted;
    private volatile bool isTalkPressed;
    private volatile bool isStopping;
    private volatile Synthesizer? synthesizer;

    private VoiceLoop(Grammar grammar, VoiceLoopOptions options)
    {
        this.options = options;
        synthesizer = options.Synthesizer;
        telemetry = new Telemetry(options.Logger ?? NullLogger.Instance);
        stopping = new Lazy<Task>(() => Task.Run(StopAsync));
        var playback = new RenderBuffer();
        var playbackQueue = new PlaybackQueue(Checked(options.Output.SampleRate), playback) { Tap = options.ReplyTap };
        var recording = options.Input as RecordedInput;

        // A recording cannot have heard the replies, so it is given none to cancel.
        var echoSource = recording is null ? playback : new RenderBuffer();
        capture = new CaptureQueue(
            Checked(options.Input.SampleRate), waitsWhenFull: recording is not null, CurrentInputState, echoSource);
        recognizer = options.Server is { } server
            ? new RemoteRecognizer(server, grammar, options.Recognition, telemetry, isLive: recording is null)
            : new Recognizer(grammar, options.Recognition);
        processor = new FrameProcessor(recognizer, echoSource, Publish) { Filter = Guarded(options.InputFilter) };
        try
        {
            microphone = recording?.Open(capture.Receive)
                ?? DeviceWatchdog.ToMicrophone(options.Input, capture.Receive, telemetry);
            speaker = DeviceWatchdog.ToSpeaker(options.Output, playbackQueue.Fill, telemetry);
        }
        catch
        {
            capture.Close();
            microphone?.Dispose();
            (recognizer as IDisposable)?.Dispose();
            throw;
        }

        synthesis = new SynthesisWorker(playbackQueue, () => speaker.IsUp);
        var recognition = new RecognitionWorker(
            capture, processor, options.AllowInterruption && recording is null ? synthesis.BargeIn : () => { }, telemetry);
        recording?.Ending.ContinueWith(_ => capture.Finish(), TaskScheduler.Default);
        threads = Task.WhenAll(OnOwnThread(() => Listen(recognition, recording)), OnOwnThread(Talk));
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
        get => synthesizer ??= new Synthesizer(logger: options.Logger);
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
    /// True once it has all been played; false if a person interrupted it, the loudspeaker failed or the loop was disposed.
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
    public ValueTask DisposeAsync() => new(stopping.Value);

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => stopping.Value.GetAwaiter().GetResult();

    /// <summary>The options with the automatic style settled for a room of some level.</summary>
    internal static SpeechOptions ForRoom(SpeechOptions speech, float noiseLevel) => speech.Style != SpeakingStyle.Auto
        ? speech
        : speech with
        {
            Style = SpeakingStyle.Lombard,
            Intensity = speech.Intensity * Math.Clamp((noiseLevel - QuietRoom) / (LoudRoom - QuietRoom), 0, 1),
        };

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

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
                    telemetry.Fault("the input filter threw an exception", error);
                isFailing = true;
            }
        };
    }

    private void Listen(RecognitionWorker recognition, RecordedInput? recording)
    {
        try
        {
            recognition.Run(() => isStopping);
            commands.Writer.TryComplete(recording?.Ending.Exception?.InnerException);
        }
        catch (Exception error)
        {
            commands.Writer.TryComplete(isStopping ? null : error);
        }
    }

    private void Talk()
    {
        // The first speech loads the voice and compiles its code. Doing that now makes the first reply as quick as any.
        Synthesizer.Speak("1", new SpeechOptions { Style = SpeakingStyle.Lombard });
        synthesis.Run();
    }

    private async Task StopAsync()
    {
        isStopping = true;
        capture.Close();
        synthesis.Close();
        (recognizer as IDisposable)?.Dispose();
        await Task.WhenAll(OnOwnThread(microphone.Dispose), OnOwnThread(speaker.Dispose), threads).ConfigureAwait(false);
    }
}
