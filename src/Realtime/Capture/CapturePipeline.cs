using Readback.Decoding;

namespace Readback.Realtime;

/// <summary>The half of a loop that listens: the microphone, its queue, and the thread that recognises.</summary>
internal sealed class CapturePipeline : IAsyncDisposable
{
    private readonly VoiceLoopOptions options;
    private readonly FaultLog faults;
    private readonly CommandQueue commands;
    private readonly CaptureQueue capture;
    private readonly RecordingPacer? pacer;
    private readonly CancellationTokenSource stopping = new();
    private IDisposable? microphone;
    private Task thread = Task.CompletedTask;

    /// <summary>Makes the recogniser, and opens a live input. A recording is left for <see cref="Start"/>.</summary>
    /// <param name="render">What the loudspeaker plays.</param>
    public CapturePipeline(
        Grammar grammar,
        VoiceLoopOptions options,
        RenderBuffer render,
        Func<InputState> inputState,
        CommandQueue commands,
        FaultLog faults)
    {
        (this.options, this.commands, this.faults) = (options, commands, faults);
        var isLive = options.Input is not RecordedInput;

        // A recording cannot have heard the replies, so it is given none to cancel.
        var echoReference = isLive ? render : new RenderBuffer();
        capture = new CaptureQueue(AudioDevices.Checked(options.Input.SampleRate), isLive, inputState, echoReference)
        {
            // On a busy machine a virtual room's clock is held up, but it never skips.
            CanDropOut = isLive && options.Input is not VirtualRoom,
        };
        pacer = options.Input is RecordedInput { IsInRealTime: false } ? new RecordingPacer(commands) : null;
        Recognizer = options.Server is { } server
            ? new RemoteRecognizer(server, grammar, options.Recognition, faults, isLive)
            : new Recognizer(grammar, options.Recognition);
        Processor = new FrameProcessor(Recognizer, echoReference, Deliver)
        {
            Filter = Guarded(options.InputFilter),
            IsEchoCancelled = () => options.Input.IsEchoCancelled,
        };
        FollowUps = new FollowUpCoordinator(Recognizer, CapturedFrames, () => pacer?.BeginTurn());
        try
        {
            microphone = isLive ? DeviceWatchdog.ForMicrophone(options.Input, capture.Receive, faults) : null;
        }
        catch
        {
            (Recognizer as IDisposable)?.Dispose();
            throw;
        }
    }

    public Recognizer Recognizer { get; }

    public FrameProcessor Processor { get; }

    public FollowUpCoordinator FollowUps { get; }

    /// <inheritdoc cref="RecordingPacer.NoteSetUp"/>
    public void NoteSetUp() => pacer?.NoteSetUp();

    /// <param name="replies">Null if the loop does not speak.</param>
    public void Start(SynthesisWorker? replies)
    {
        var recording = (options.Input as RecordedInput)?.Play(capture.Receive);
        microphone ??= recording;
        recording?.Completion.ContinueWith(_ => capture.Finish(), TaskScheduler.Default);

        var bargeIn = options.AllowInterruption && capture.IsLive && replies is not null ? replies.BargeIn : (Action?)null;
        var isSpeaking = () => replies is { IsSpeaking: true };
        var worker = new RecognitionWorker(capture, Processor, FollowUps, bargeIn, faults)
        {
            ReportsZeros = capture.IsLive && options.Input is not SilentInput,
            BeforeFrame = pacer is null ? null : () => pacer.Wait(FollowUps, isSpeaking, stopping.Token),
        };
        thread = DedicatedThread.Run(() => Run(worker, recording));
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync().ConfigureAwait(false);
        capture.Close();
        (Recognizer as IDisposable)?.Dispose();
        await Task.WhenAll(DedicatedThread.Run(() => microphone?.Dispose()), thread).ConfigureAwait(false);
    }

    /// <summary>A recording has no clock but the frames that have been heard.</summary>
    private long CapturedFrames() => Processor.Frames + (capture.IsLive ? capture.Blocks.Waiting : 0);

    private void Deliver(VoiceCommand result)
    {
        if (result is { IsAccepted: true, Context.IsFollowUp: true })
            FollowUps.Offer(result);
        else if (result.IsAccepted || options.IncludeRejected)
            commands.Publish(result);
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

    private void Run(RecognitionWorker worker, RecordingStream? recording)
    {
        try
        {
            worker.Run(stopping.Token);
            commands.Complete(recording?.Completion.Exception?.InnerException);
        }
        catch (Exception error)
        {
            commands.Complete(stopping.IsCancellationRequested ? null : error);
        }
        finally
        {
            FollowUps.Close();
        }
    }
}
