using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>Whether speech is wanted.</summary>
internal enum InputState
{
    Open,

    /// <summary>The push-to-talk button is up. A command that was under way still counts.</summary>
    Released,

    Muted,
}

/// <summary>How things stood when a block was captured, which may be a while before it is heard.</summary>
/// <param name="Played">How many samples had gone to the loudspeaker, at 16 kHz.</param>
/// <param name="DroppedBefore">How many samples were lost just before it.</param>
internal readonly record struct CaptureInfo(InputState InputState, long Played, long DroppedBefore);

/// <summary>
/// The microphone's callback: it only copies into a bounded channel. When that is full, live audio is dropped and a file
/// waits.
/// </summary>
internal sealed class CaptureQueue(int sampleRate, bool waitsWhenFull, Func<InputState> inputState, RenderBuffer playback)
{
    /// <summary>How long recognition may be kept from running without any loss.</summary>
    private const int BufferedSeconds = 10;

    private Block<CaptureInfo>? filling;
    private long dropped;
    private volatile bool isClosed;

    public int SampleRate => sampleRate;

    public BlockChannel<CaptureInfo> Blocks { get; } = new(
        BufferedSeconds * Timing.FramesPerSecond, sampleRate / Timing.FramesPerSecond);

    public AutoResetSignal Arrived { get; } = new();

    /// <summary>Whether no more blocks will be sent.</summary>
    public bool IsClosed => isClosed;

    public void Receive(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty && !isClosed)
        {
            if (filling is null && !Blocks.TryRent(out filling))
            {
                if (!waitsWhenFull)
                    break;
                Thread.Sleep(1);
                continue;
            }

            var taken = Math.Min(samples.Length, filling.Samples.Length - filling.Count);
            samples[..taken].CopyTo(filling.Samples.AsSpan(filling.Count));
            samples = samples[taken..];
            filling.Count += taken;
            if (filling.Count == filling.Samples.Length)
                Send(filling);
        }

        dropped += samples.Length;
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
        Arrived.Set();
    }

    private void Send(Block<CaptureInfo> block)
    {
        block.Tag = new CaptureInfo(inputState(), playback.Count, dropped);
        (filling, dropped) = (null, 0);
        Blocks.Send(block);
        Arrived.Set();
    }
}
