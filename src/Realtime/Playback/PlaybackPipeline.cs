namespace Readback.Realtime;

/// <summary>The half of a loop that speaks: the thread that synthesises, its queue, and the loudspeaker.</summary>
internal sealed class PlaybackPipeline : IAsyncDisposable
{
    /// <summary>An application's sound may be stuck in a read, as from a network.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly DeviceWatchdog speaker;
    private readonly Task thread;

    /// <param name="isIdle">Whether no reply is likely soon.</param>
    /// <param name="warmUp">Runs on its thread, before the first reply.</param>
    /// <exception cref="ReadbackException">The loudspeaker cannot be opened.</exception>
    public PlaybackPipeline(IAudioOutput output, PlaybackQueue queue, FaultLog faults, Func<bool> isIdle, Action? warmUp = null)
    {
        speaker = DeviceWatchdog.ForSpeaker(output, queue.Fill, isIdle, faults);
        Worker = new SynthesisWorker(queue, () => speaker.IsUp, faults);
        thread = DedicatedThread.Run(() =>
        {
            warmUp?.Invoke();
            Worker.Run();
        });
    }

    public SynthesisWorker Worker { get; }

    public async ValueTask DisposeAsync()
    {
        Worker.Close();
        await DedicatedThread.Run(speaker.Dispose).ConfigureAwait(false);
        await thread.WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
