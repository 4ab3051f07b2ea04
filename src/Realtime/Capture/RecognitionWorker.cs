using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>The thread that recognises: it takes the captured blocks, resamples them and has each frame processed.</summary>
/// <param name="onBargeIn">Is called at each frame of near-end speech.</param>
internal sealed class RecognitionWorker(
    CaptureQueue capture, FrameProcessor processor, FollowUpCoordinator followUps, Action? onBargeIn, FaultLog log)
{
    private const int IdleMilliseconds = 1000, OverrunReportMilliseconds = 10_000;

    private readonly Resampler resampler = new(capture.SampleRate, Timing.SampleRate);
    private readonly DigitalSilenceDetector silence = new(log);
    private readonly float[] frame = new float[Timing.FrameShift];
    private int filled;
    private long untoldFrames, quietUntil;
    private CaptureInfo info;

    /// <summary>Whether an input that gives only zeros is a fault.</summary>
    public bool ReportsZeros { get; init; }

    /// <summary>Null if the render signal is the loop's own replies.</summary>
    public LoopbackReference? Loopback { get; init; }

    /// <summary>May hold up each frame.</summary>
    public Action? BeforeFrame { get; init; }

    /// <summary>Runs until the queue is closed and empty.</summary>
    /// <param name="stopping">Stops it at once, without finishing what was being said.</param>
    public void Run(CancellationToken stopping)
    {
        for (var wasClosed = false; !wasClosed && !stopping.IsCancellationRequested;)
        {
            if (!capture.WaitFor(processor.FramesToGather, IdleMilliseconds))
                PassTimeWithoutAudio();
            wasClosed = capture.IsClosed;
            while (!stopping.IsCancellationRequested && capture.Blocks.TryReceive(out var block))
            {
                info = block.Tag;
                if (Loopback is not null)
                    info = info with { RenderPosition = Loopback.Await(info.RenderPosition, capture) };
                ReportLostAudio();
                var samples = block.Samples.AsSpan(0, block.Count);
                MelAnalyzer.SilenceInvalid(samples, capture.IsLive ? MelAnalyzer.MaxDeviceSample : MelAnalyzer.MaxSample);
                ProcessFrames(resampler.Process(samples));
                capture.Return(block);
            }
        }

        if (stopping.IsCancellationRequested)
            return;
        ProcessFrames(resampler.Flush());
        processor.Finish(frame.AsSpan(0, filled));
    }

    private void PassTimeWithoutAudio()
    {
        processor.ClearDisplay();
        followUps.Current?.Elapse(IdleMilliseconds * Timing.FramesPerSecond / 1000);
        followUps.Observe(processor.Frames, isBusy: false);
    }

    private void ReportLostAudio()
    {
        if (info.OverrunSamples > 0)
        {
            var frames = (info.OverrunSamples * Timing.FramesPerSecond + capture.SampleRate - 1) / capture.SampleRate;
            Metrics.DroppedFrames.Count(frames);
            untoldFrames += frames;

            // A device that keeps no time overruns at every block.
            if (Environment.TickCount64 >= quietUntil)
            {
                log.Fault($"recognition fell behind, and {untoldFrames * 1000 / Timing.FramesPerSecond} ms of audio was dropped");
                (untoldFrames, quietUntil) = (0, Environment.TickCount64 + OverrunReportMilliseconds);
            }

            processor.MarkDiscontinuity();
        }

        if (info.Dropout > TimeSpan.Zero)
        {
            log.Fault($"the microphone gave nothing for {info.Dropout.TotalMilliseconds:F0} ms; speech around that is ignored");
            processor.MarkDiscontinuity();
        }
    }

    private void ProcessFrames(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            var taken = Math.Min(samples.Length, frame.Length - filled);
            samples[..taken].CopyTo(frame.AsSpan(filled));
            samples = samples[taken..];
            filled = (filled + taken) % frame.Length;
            if (filled == 0)
                ProcessFrame();
        }
    }

    private void ProcessFrame()
    {
        BeforeFrame?.Invoke();
        if (ReportsZeros)
            silence.Observe(frame);
        processor.Process(frame, capture.InputStateOf(info), info.RenderPosition);
        followUps.Observe(processor.Frames, processor.IsInUtterance);
        if (processor.IsBargeIn)
            onBargeIn?.Invoke();
    }
}
