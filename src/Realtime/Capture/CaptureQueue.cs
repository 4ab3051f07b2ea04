using System.Diagnostics;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>How things stood when a block was captured, which may be a while before it is processed.</summary>
/// <param name="RenderPosition">How many samples had gone to the loudspeaker, at 16 kHz.</param>
/// <param name="OverrunSamples">How many samples were dropped just before it, because the queue was full.</param>
/// <param name="Dropout">How much audio the device failed to deliver just before it.</param>
internal readonly record struct CaptureInfo(InputState InputState, long RenderPosition, long OverrunSamples, TimeSpan Dropout);

/// <summary>The microphone's callback: it only copies into a bounded channel.</summary>
/// <param name="isLive">When the channel is full, live audio is dropped and a recording waits.</param>
internal sealed class CaptureQueue(int sampleRate, bool isLive, Func<InputState> inputState, RenderBuffer render)
{
    /// <summary>In blocks: how long recognition may be kept from running without any loss.</summary>
    private const int Capacity = 10 * Timing.FramesPerSecond;

    private readonly DropoutDetector dropouts = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly AutoResetSignal arrived = new();
    private readonly AutoResetSignal drained = new();
    private volatile int awaitedBlocks = 1;
    private Block<CaptureInfo>? filling;
    private long overrunSamples;
    private TimeSpan dropout;
    private volatile bool isClosed;

    public int SampleRate => sampleRate;

    public bool IsLive => isLive;

    public BlockChannel<CaptureInfo> Blocks { get; } = new(Capacity, sampleRate / Timing.FramesPerSecond);

    /// <summary>Whether audio that is late may have been lost, and not just held up.</summary>
    public bool CanDropOut { get; init; }

    /// <summary>Whether no more blocks will be sent.</summary>
    public bool IsClosed => isClosed;

    /// <summary>A recording is read far ahead of being heard, so for it the state is that of the moment.</summary>
    public InputState InputStateOf(CaptureInfo block) => isLive ? block.InputState : inputState();

    public void Receive(ReadOnlySpan<float> samples)
    {
        if (CanDropOut && !samples.IsEmpty)
            dropout += dropouts.Observe(clock.Elapsed, TimeSpan.FromSeconds((double)samples.Length / sampleRate));
        if (dropouts.IsStale)
            return;

        while (!samples.IsEmpty && !isClosed)
        {
            if (filling is null && !Blocks.TryRent(out filling))
            {
                if (isLive)
                    break;
                drained.Wait();
                continue;
            }

            var taken = Math.Min(samples.Length, filling.Samples.Length - filling.Count);
            samples[..taken].CopyTo(filling.Samples.AsSpan(filling.Count));
            samples = samples[taken..];
            filling.Count += taken;
            if (filling.Count == filling.Samples.Length)
                Send(filling);
        }

        overrunSamples += samples.Length;
    }

    /// <summary>Sleeps until so many blocks are waiting, or the queue is closed. False means that the time ran out.</summary>
    public bool WaitFor(int blocks, int milliseconds)
    {
        awaitedBlocks = blocks;
        return Blocks.Waiting >= blocks || arrived.Wait(milliseconds);
    }

    /// <summary>Takes back a block that has been heard. A recording is woken once there is room for many more.</summary>
    public void Return(Block<CaptureInfo> block)
    {
        Blocks.Return(block);
        if (!isLive && Blocks.Waiting < Capacity / 2)
            drained.Set();
    }

    /// <summary>Sends what is left of a recording. Only for after its last callback.</summary>
    public void Finish()
    {
        if (filling is not null)
            Send(filling);
        Close();
    }

    public void Close()
    {
        isClosed = true;
        drained.Set();
        arrived.Set();
    }

    private void Send(Block<CaptureInfo> block)
    {
        block.Tag = new CaptureInfo(inputState(), render.Count, overrunSamples, dropout);
        (filling, overrunSamples, dropout) = (null, 0, TimeSpan.Zero);
        Blocks.Send(block);
        if (Blocks.Waiting >= awaitedBlocks)
            arrived.Set();
    }
}
