using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Fills the render buffer from a recording of all that the machine plays. Unlike the loop's own replies, which are known before
/// they are played, it arrives about when its echo does, or a little after. So while there is sound, the capture waits for it.
/// While it gives nothing, the replies stand in for it, so that the loop is never left to obey its own voice.
/// </summary>
internal sealed class LoopbackReference : IDisposable
{
    private const string Kind = "speaker's loopback";

    /// <summary>How much later than the microphone's its callback may be, with the filter's headroom.</summary>
    private const int LeadSamples = 5 * Timing.FrameShift;

    /// <summary>With this much capture waiting, the loopback is taken to have stalled.</summary>
    private const int MaxWaitingBlocks = 10;
    private const int BlockTimeoutMilliseconds = 100;

    /// <summary>When so much has been played and the loopback has given nothing, the replies take over.</summary>
    private const int StalledSamples = Timing.SampleRate / 4;

    /// <summary>Some systems open a loopback and never feed it, as Wine 8 does. After this much capture it is given up.</summary>
    private const int MaxBlocksToStart = 3 * Timing.FramesPerSecond;

    /// <summary>The dither of a silent mix, at -90 dB, is no sound.</summary>
    private const float MaxSilentPower = 1e-9f;

    private readonly RenderBuffer render;
    private readonly Resampler resampler;
    private readonly Resampler sideResampler;
    private readonly float[] mid = new float[AudioDevices.SampleRate / 50];
    private readonly float[] side = new float[AudioDevices.SampleRate / 50];
    private readonly float[] silence = new float[Timing.FrameShift];
    private readonly DeviceWatchdog watchdog;
    private readonly FaultLog faults;
    private long soundEnd = int.MinValue;
    private volatile int missedSamples = StalledSamples;
    private volatile bool hasStarted;
    private long blocks;

    /// <summary>The buffer takes one writer at a time. Two meet only as one takes over, and neither may wait.</summary>
    private int isWriting;

    /// <exception cref="ReadbackException">It cannot be opened.</exception>
    private LoopbackReference(IAudioInput input, RenderBuffer render, Func<bool> isIdle, FaultLog faults)
    {
        (this.render, this.faults) = (render, faults);
        resampler = new Resampler(AudioDevices.Checked(input.SampleRate), Timing.SampleRate);
        sideResampler = new Resampler(input.SampleRate, Timing.SampleRate);
        var stereo = input is LoopbackInput system ? system with { Channels = 2 } : null;
        watchdog = DeviceWatchdog.ForInput(
            Kind, stereo ?? input, samples => Receive(samples, stereo is not null), isIdle, faults);
    }

    /// <summary>Null, with a warning, if it cannot be opened. The loop then cancels only its own replies.</summary>
    public static LoopbackReference? TryOpen(IAudioInput input, RenderBuffer render, Func<bool> isIdle, FaultLog faults)
    {
        try
        {
            return new LoopbackReference(input, render, isIdle, faults);
        }
        catch (ReadbackException error)
        {
            faults.Fault("only the echo of replies is cancelled, and not that of other sound", error);
            return null;
        }
    }

    /// <summary>Returns the render position for a block that was captured at some position, once that much has arrived.</summary>
    public long Await(long capturedAt, CaptureQueue capture)
    {
        if (++blocks == MaxBlocksToStart && !hasStarted)
        {
            faults.Fault($"the {Kind} gives nothing, so only the echo of replies is cancelled");
            _ = DedicatedThread.Run(watchdog.Dispose);
        }

        var position = capturedAt + LeadSamples;
        var hasSound = Volatile.Read(ref soundEnd) > capturedAt - LeadSamples;
        while (hasSound && render.Count < position && !capture.IsClosed)
        {
            var waiting = capture.Blocks.Waiting;
            if (waiting >= MaxWaitingBlocks || !capture.WaitFor(waiting + 1, BlockTimeoutMilliseconds))
                break;
        }

        return position;
    }

    /// <summary>Takes what the loop itself plays, at 16 kHz, from the loudspeaker's callback.</summary>
    public void OfferReplies(ReadOnlySpan<float> samples)
    {
        if (missedSamples < StalledSamples)
        {
            Interlocked.Add(ref missedSamples, samples.Length);
        }
        else if (Interlocked.Exchange(ref isWriting, 1) == 0)
        {
            for (var left = samples.Length; left > 0; left -= silence.Length)
                render.Side?.Add(silence.AsSpan(0, Math.Min(left, silence.Length)));
            Add(samples, render);
            Volatile.Write(ref isWriting, 0);
        }
    }

    public void Dispose() => watchdog.Dispose();

    private void Receive(ReadOnlySpan<float> samples, bool isStereo)
    {
        if (samples.IsEmpty || Interlocked.Exchange(ref isWriting, 1) == 1)
            return;
        (missedSamples, hasStarted) = (0, true);
        if (isStereo)
            AddStereo(samples);
        else
            Add(resampler.Process(samples), render);
        Volatile.Write(ref isWriting, 0);
    }

    private void AddStereo(ReadOnlySpan<float> interleaved)
    {
        while (Math.Min(mid.Length, interleaved.Length / 2) is > 0 and var count)
        {
            for (var i = 0; i < count; i++)
            {
                var (left, right) = (interleaved[2 * i], interleaved[2 * i + 1]);
                (mid[i], side[i]) = ((left + right) / 2, (left - right) / 2);
            }

            // The side goes first, since the reader goes by the count of the mid.
            Add(sideResampler.Process(side.AsSpan(0, count)), render.Side!);
            Add(resampler.Process(mid.AsSpan(0, count)), render);
            interleaved = interleaved[(2 * count)..];
        }
    }

    private void Add(ReadOnlySpan<float> samples, RenderBuffer buffer)
    {
        while (!samples.IsEmpty)
        {
            var part = samples[..Math.Min(samples.Length, silence.Length)];
            var isSound = Decibels.MeanPower(part) is > MaxSilentPower and < float.PositiveInfinity;
            buffer.Add(isSound ? part : silence.AsSpan(0, part.Length));
            if (isSound)
                Volatile.Write(ref soundEnd, buffer.Count);
            samples = samples[part.Length..];
        }
    }
}
