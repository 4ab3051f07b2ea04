using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Readback.Modeling;

/// <summary>Spreads work over the processor's cores.</summary>
internal static class Cores
{
    /// <summary>Like <see cref="Parallel.For(int, int, Action{int})"/>, but a failure comes out as itself.</summary>
    public static void For(int count, Action<int> body)
    {
        try
        {
            var oneAtATime = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> transform)
    {
        var results = new TResult[items.Count];
        For(items.Count, i => results[i] = transform(items[i]));
        return results;
    }
}
