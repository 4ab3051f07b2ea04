namespace Readback.Decoding;

/// <summary>How large a graph may grow while it is built. That bounds the time and memory of building it too.</summary>
internal sealed record GraphLimit(int States)
{
    /// <summary>A limit outlives the building of its grammar, so the thread that builds holds the way to give that up.</summary>
    [ThreadStatic]
    private static CancellationToken cancellation;

    public static GraphLimit Full { get; } = new(2_000_000);

    /// <summary>Lets all the building that this thread does from now on be cancelled.</summary>
    public static void CancelThreadWith(CancellationToken token) => cancellation = token;

    public void Check(int states)
    {
        cancellation.ThrowIfCancellationRequested();
        if (states > States)
            throw new GraphTooLargeException(this);
    }

    public override string ToString() => States % 1_000_000 == 0 ? $"{States / 1_000_000} million" : $"{States:N0}";
}

/// <summary>A graph outgrew its limit.</summary>
internal sealed class GraphTooLargeException(GraphLimit limit)
    : ReadbackException($"it needs more than the limit of {limit} graph states");
