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
    private readonly GuardedRescorer? rescorer;
    private readonly CancellationTokenSource stopping = new();
    private IDisposable? microphone;
    private volatile Exception? recordingError;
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
        var input = options.Input;
        IsLive = input.Pacing is InputPacing.Live or InputPacing.Simulated;

        // A recording cannot have heard the replies, so it is given none to cancel.
        var echoReference = IsLive ? render : new RenderBuffer();
        capture = new CaptureQueue(AudioDevices.Checked(input.SampleRate), IsLive, inputState, echoReference)
        {
            CanDropOut = input.Pacing == InputPacing.Live,
        };
        pacer = input.Pacing == InputPacing.OnDemand ? new RecordingPacer(commands) : null;
        rescorer = options.Recognition.Rescorer is { } given ? new GuardedRescorer(given, faults, IsLive) : null;
        Recognizer = options.Server is { } server
            ? new RemoteRecognizer(server, grammar, options.Recognition, faults, IsLive)
            : new Recognizer(grammar, options.Recognition with
            {
                Rescorer = rescorer,
                RescoresAhead = IsLive,
                ExplainsRejections = options.IncludeRejected,
            });
        Processor = new FrameProcessor(Recognizer, echoReference, Deliver)
        {
            Filter = Guarded(options.InputFilter),
            IsEchoCancelled = () => input.IsEchoCancelled,
        };
        FollowUps = new FollowUpCoordinator(Recognizer, CapturedFrames, pacer);
        try
        {
            if (IsLive && options.EchoReference is { } played)
                Loopback = LoopbackReference.TryOpen(played, render, IsIdle, faults);
            microphone = IsLive ? DeviceWatchdog.ForInput("microphone", input, capture.Receive, IsIdle, faults) : null;
        }
        catch
        {
            Loopback?.Dispose();
            (Recognizer as IDisposable)?.Dispose();
            throw;
        }

        bool IsIdle() => Processor.IsIdle;
    }

    public bool IsLive { get; }

    /// <summary>Null if the render buffer is to have just the loop's own replies.</summary>
    public LoopbackReference? Loopback { get; }

    public Recognizer Recognizer { get; }

    public FrameProcessor Processor { get; }

    public FollowUpCoordinator FollowUps { get; }

    /// <inheritdoc cref="RecordingPacer.NoteSetUp"/>
    public void NoteSetUp() => pacer?.NoteSetUp();

    /// <param name="replies">Null if the loop does not speak.</param>
    public void Start(SynthesisWorker? replies)
    {
        microphone ??= options.Input.Open(capture.Receive, EndRecording);
        var bargeIn = options.AllowInterruption && IsLive && replies is not null ? replies.BargeIn : (Action?)null;
        var worker = new RecognitionWorker(capture, Processor, FollowUps, bargeIn, faults)
        {
            Loopback = Loopback,
            ReportsZeros = IsLive && !options.Input.IsSilenceExpected,
            BeforeFrame = pacer is null ? null : () => pacer.Wait(FollowUps, replies, stopping.Token),
        };
        thread = DedicatedThread.Run(() => Run(worker));
    }

    public async ValueTask DisposeAsync()
    {
        using var closingRescorer = rescorer;
        await stopping.CancelAsync().ConfigureAwait(false);
        pacer?.Wake();
        capture.Close();
        (Recognizer as IDisposable)?.Dispose();
        var closingLoopback = Loopback is null ? Task.CompletedTask : DedicatedThread.Run(Loopback.Dispose);
        await Task.WhenAll(DedicatedThread.Run(() => microphone?.Dispose()), closingLoopback, thread).ConfigureAwait(false);
    }

    /// <summary>The frame that is being captured. A recording is read ahead, so its waiting frames do not count.</summary>
    private long CapturedFrames() => Processor.Frames + (IsLive ? capture.Blocks.Waiting : 0);

    private void EndRecording(Exception? error)
    {
        recordingError = error;
        capture.Finish();
    }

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

    private void Run(RecognitionWorker worker)
    {
        try
        {
            worker.Run(stopping.Token);
            commands.Complete(recordingError);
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
