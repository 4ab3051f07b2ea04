namespace Readback.Modeling;

/// <summary>How a long job reports on itself, and learns that it should stop.</summary>
/// <param name="report">Takes the name of a stage and the share of it that is done. Called from any thread.</param>
/// <param name="note">Takes a line worth keeping: a figure, or a recording that was skipped.</param>
internal sealed class TrainingMonitor(Action<string, double> report, Action<string> note, CancellationToken cancellation)
{
    public static TrainingMonitor Silent { get; } = new((_, _) => { }, _ => { }, CancellationToken.None);

    /// <summary>Passes on only the first report of each tenth of a stage.</summary>
    public static Action<string, double> InTenths(Action<string, int> show)
    {
        var shown = new Dictionary<string, int>();
        return (stage, done) =>
        {
            lock (shown)
            {
                if ((int)(10 * done) > shown.GetValueOrDefault(stage, -1))
                    show(stage, shown[stage] = (int)(10 * done));
            }
        };
    }

    public void Note(string line) => note(line);

    public void Report(string stage, double done)
    {
        cancellation.ThrowIfCancellationRequested();
        report(stage, done);
    }

    /// <summary>Does some work on one recording. If that is of no use, it is noted and null is returned.</summary>
    public T? OrSkip<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (ReadbackException error)
        {
            note($"skipped {error.Message}");
            return null;
        }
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
