using System.Collections.Concurrent;
using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Keeps a rescorer that throws or falls behind from stopping a loop, which then decides without it. One run of failures is
/// reported once.
/// </summary>
/// <param name="isLive">A recording can wait for as long as it takes.</param>
internal sealed class GuardedRescorer(IRescorer inner, FaultLog faults, bool isLive) : IRescorer, IDisposable
{
    /// <summary>It may take this long, and a quarter of the audio's length.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    private readonly BlockingCollection<Task> calls = [];

    /// <summary>One thread makes every call, since a native allocator keeps a heap for each thread that it has seen.</summary>
    private Task? worker;
    private Task running = Task.CompletedTask;
    private bool isFailing;

    public float[][]? Score(ReadOnlyMemory<float> audio, IReadOnlyList<string[]> texts) => Try(audio, () =>
    {
        var scores = inner.Score(audio, texts);
        var words = scores?.Select(own => own.Count(float.IsFinite) - 1);
        return words?.SequenceEqual(texts.Select(text => text.Length)) != false
            ? scores
            : throw new InvalidOperationException("it must give a finite score for each word, and one for the ending");
    });

    public string? WordAfter(ReadOnlyMemory<float> audio, string[] words) => Try(audio, () => inner.WordAfter(audio, words));

    public string? Transcribe(ReadOnlyMemory<float> audio) => Try(audio, () => inner.Transcribe(audio));

    /// <summary>Lets the thread end, without waiting for a call that is stuck.</summary>
    public void Dispose() => calls.CompleteAdding();

    private void Serve()
    {
        foreach (var call in calls.GetConsumingEnumerable())
            call.RunSynchronously(TaskScheduler.Default);
    }

    private T? Try<T>(ReadOnlyMemory<float> audio, Func<T?> call)
        where T : class
    {
        if (!running.IsCompleted)
            return null;
        T? answer = null;
        worker ??= DedicatedThread.Run(Serve);
        calls.Add(running = new Task(() => answer = call()));
        Task.WaitAny([running], isLive ? Patience + Timing.Duration(audio.Length) / 4 : Timeout.InfiniteTimeSpan);

        var (wasFailing, error) = (isFailing, running.Exception?.InnerException);
        isFailing = !running.IsCompletedSuccessfully;
        if (isFailing && !wasFailing)
            faults.Fault($"the rescorer {(error is null ? "fell behind" : "failed")}, so listening goes on without it", error);
        else if (wasFailing && !isFailing)
            faults.Recovery("the rescorer works again");
        return isFailing ? null : answer;
    }
}
