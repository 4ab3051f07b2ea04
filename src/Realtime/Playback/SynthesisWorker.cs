using System.Diagnostics;
using System.Threading.Channels;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>The work of the thread that synthesises: it says replies one at a time, urgent ones first.</summary>
/// <param name="canPlay">Whether the loudspeaker is working. While it is not, replies are given up instead of piling up.</param>
internal sealed class SynthesisWorker(PlaybackQueue playbackQueue, Func<bool> canPlay)
{
    private const int PollMilliseconds = 100;

    private readonly Channel<Reply> urgent = Channel.CreateUnbounded<Reply>();
    private readonly Channel<Reply> routine = Channel.CreateUnbounded<Reply>();
    private readonly Resampler resampler = new(Timing.SampleRate, playbackQueue.SampleRate);
    private readonly float[] frame = new float[Timing.FrameShift];
    private volatile PlaybackAttempt? current;
    private volatile bool isClosed;

    public bool IsSpeaking => current is not null;

    /// <inheritdoc cref="Reply.Outcome"/>
    public async Task<bool> SayAsync(Reply reply, CancellationToken cancellation)
    {
        using var registration = cancellation.Register(() => reply.Cancel(cancellation));
        if (!(reply.IsUrgent ? urgent : routine).Writer.TryWrite(reply))
            reply.Settle(wasPlayed: false);
        playbackQueue.Progress.Set();
        return await reply.Outcome.ConfigureAwait(false);
    }

    /// <summary>Stops the routine reply that is being said, because a person is speaking.</summary>
    public void BargeIn()
    {
        if (current is { Reply: { IsUrgent: false } reply } && reply.Settle(wasPlayed: false))
            Telemetry.BargeIns.Add(1);
    }

    /// <summary>Gives up every reply, now and later.</summary>
    public void Close()
    {
        isClosed = true;
        foreach (var queue in (Channel<Reply>[])[urgent, routine])
        {
            queue.Writer.TryComplete();
            while (queue.Reader.TryRead(out var reply))
                reply.Settle(wasPlayed: false);
        }

        playbackQueue.Progress.Set();
    }

    /// <summary>Runs until it is closed.</summary>
    public void Run()
    {
        Reply? postponed = null;
        while (!isClosed)
        {
            if (!urgent.Reader.TryRead(out var reply))
                (reply, postponed) = (postponed ?? (routine.Reader.TryRead(out var next) ? next : null), null);
            if (reply is null)
                playbackQueue.Progress.Wait();
            else if (!TrySay(reply))
                postponed = reply;
        }

        postponed?.Settle(wasPlayed: false);
    }

    /// <summary>Returns false if an urgent reply cut it off, and it must be said again.</summary>
    private bool TrySay(Reply reply)
    {
        var attempt = current = new PlaybackAttempt(reply);
        try
        {
            Play(attempt);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            reply.Fail(error);
        }

        current = null;
        if (attempt.HasEnded)
            reply.Settle(wasPlayed: true);
        return reply.Outcome.IsCompleted;
    }

    private void Play(PlaybackAttempt attempt)
    {
        var start = Stopwatch.GetTimestamp();
        var speech = attempt.Reply.Open();
        var count = speech.Read(frame);
        Telemetry.FirstAudio.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
        for (; count > 0 && MayGoOn(attempt); count = speech.Read(frame))
            Send(attempt, resampler.Process(frame.AsSpan(0, count)));
        Send(attempt, resampler.Flush());

        if (Rent(attempt) is { } end)
            playbackQueue.Blocks.Send(end);
        while (!attempt.HasEnded && MayGoOn(attempt))
            playbackQueue.Progress.Wait(PollMilliseconds);
    }

    private void Send(PlaybackAttempt attempt, ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty && Rent(attempt) is { } block)
        {
            block.Count = Math.Min(samples.Length, block.Samples.Length);
            samples[..block.Count].CopyTo(block.Samples);
            samples = samples[block.Count..];
            playbackQueue.Blocks.Send(block);
        }
    }

    /// <summary>Waits for room in the channel; null if the attempt is stopped meanwhile.</summary>
    private Block<PlaybackAttempt>? Rent(PlaybackAttempt attempt)
    {
        for (; MayGoOn(attempt); playbackQueue.Progress.Wait(PollMilliseconds))
        {
            if (!playbackQueue.Blocks.TryRent(out var block))
                continue;
            block.Tag = attempt;
            return block;
        }

        return null;
    }

    private bool MayGoOn(PlaybackAttempt attempt)
    {
        if (isClosed || !canPlay())
            attempt.Reply.Settle(wasPlayed: false);
        else if (!attempt.Reply.IsUrgent && urgent.Reader.TryPeek(out _))
            attempt.Preempt();
        return !attempt.IsStopped;
    }
}
