using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// The work of the thread that recognises: it takes the microphone's blocks, resamples them and has each frame heard.
/// </summary>
/// <param name="interrupt">Is called at each frame in which a person speaks.</param>
internal sealed class RecognitionWorker(CaptureQueue capture, FrameProcessor processor, Action interrupt, Telemetry telemetry)
{
    private readonly Resampler resampler = new(capture.SampleRate, Timing.SampleRate);
    private readonly float[] frame = new float[Timing.FrameShift];
    private int filled;
    private CaptureInfo note;

    /// <summary>Runs until the intake is closed and empty.</summary>
    /// <param name="isCutShort">Whether to stop at once, and not finish what was being said.</param>
    public void Run(Func<bool> isCutShort)
    {
        for (var wasClosed = false; !wasClosed && !isCutShort();)
        {
            capture.Arrived.Wait();
            wasClosed = capture.IsClosed;
            while (!isCutShort() && capture.Blocks.TryReceive(out var block))
            {
                note = block.Tag;
                if (note.DroppedBefore > 0)
                    NoteLoss();
                Take(resampler.Process(block.Samples.AsSpan(0, block.Count)));
                capture.Blocks.Return(block);
            }
        }

        if (isCutShort())
            return;
        Take(resampler.Flush());
        processor.Finish(frame.AsSpan(0, filled));
    }

    private void NoteLoss()
    {
        var frames = (note.DroppedBefore * Timing.FramesPerSecond + capture.SampleRate - 1) / capture.SampleRate;
        Telemetry.DroppedFrames.Add(frames);
        telemetry.Fault($"recognition fell behind, and {frames * 1000 / Timing.FramesPerSecond} ms of audio was dropped");
        processor.Abandon();
    }

    private void Take(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            var taken = Math.Min(samples.Length, frame.Length - filled);
            samples[..taken].CopyTo(frame.AsSpan(filled));
            samples = samples[taken..];
            filled = (filled + taken) % frame.Length;
            if (filled > 0)
                continue;
            processor.Process(frame, note.InputState, note.Played);
            if (processor.IsBargeIn)
                interrupt();
        }
    }
}
