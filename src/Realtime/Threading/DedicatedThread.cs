namespace Readback.Realtime;

/// <summary>Runs work that blocks, or lasts, without taking a thread of the pool.</summary>
internal static class DedicatedThread
{
    public static Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
