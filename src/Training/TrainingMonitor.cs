namespace Readback.Training;

/// <summary>How a long job reports on itself, and learns that it should stop.</summary>
/// <param name="report">Takes the name of a stage and the share of it that is done. Called from any thread.</param>
/// <param name="note">Takes a line worth keeping: a figure, or a recording that was skipped.</param>
internal sealed class TrainingMonitor(Action<string, double> report, Action<string> note, CancellationToken cancellation)
{
    public static TrainingMonitor Silent { get; } = new((_, _) => { }, _ => { }, CancellationToken.None);

    public void Note(string line) => note(line);

    public void Report(string stage, double done)
    {
        cancellation.ThrowIfCancellationRequested();
        report(stage, done);
    }

    /// <summary>Transforms every item, on all cores, as one stage. The results keep the items' order.</summary>
    public TResult[] Map<T, TResult>(string stage, IReadOnlyList<T> items, Func<T, TResult> transform)
    {
        var results = new TResult[items.Count];
        var done = 0;
        Report(stage, 0);
        Cores.For(items.Count, i =>
        {
            results[i] = transform(items[i]);
            Report(stage, (double)Interlocked.Increment(ref done) / items.Count);
        });
        return results;
    }
}
