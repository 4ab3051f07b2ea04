using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// The work of the thread that recognises: it takes the microphone's blocks, resamples them and has each frame heard.
/// </summary>
/// <param name="interrupt">Is called at each frame in which a person speaks.</param>
internal sealed class Listener(Intake intake, Hearing hearing, Action interrupt, Reporter reporter)
{
    private readonly Resampler resampler = new(intake.SampleRate, Timing.SampleRate);
    private readonly float[] frame = new float[Timing.FrameShift];
    private int filled;
    private CaptureNote note;

    /// <summary>Runs until the intake is closed and empty.</summary>
    /// <param name="isCutShort">Whether to stop at once, and not finish what was being said.</param>
    public void Run(Func<bool> isCutShort)
    {
        for (var wasClosed = false; !wasClosed && !isCutShort();)
        {
            intake.Arrived.Wait();
            wasClosed = intake.IsClosed;
            while (!isCutShort() && intake.Blocks.TryReceive(out var block))
            {
                note = block.Note;
                if (note.DroppedBefore > 0)
                    NoteLoss();
                Take(resampler.Process(block.Samples.AsSpan(0, block.Count)));
                intake.Blocks.Return(block);
            }
        }

        if (isCutShort())
            return;
        Take(resampler.Flush());
        hearing.Finish(frame.AsSpan(0, filled));
    }

    private void NoteLoss()
    {
        var frames = (note.DroppedBefore * Timing.FramesPerSecond + intake.SampleRate - 1) / intake.SampleRate;
        Reporter.DroppedFrames.Add(frames);
        reporter.Fault($"recognition fell behind, and {frames * 1000 / Timing.FramesPerSecond} ms of audio was dropped");
        hearing.Abandon();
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
            hearing.Process(frame, note.Attention, note.Played);
            if (hearing.HearsPerson)
                interrupt();
        }
    }
}
