namespace Readback.Decoding;

/// <summary>A path's note that it left a labelled state.</summary>
/// <param name="Frame">The first frame after the state.</param>
/// <param name="Score">The path's score then, with the search's <see cref="ViterbiSearch.Credit"/>.</param>
/// <param name="Lead">The path's <see cref="Token.Lead"/> then.</param>
/// <param name="Previous">The note before, or <see cref="TraceStore.None"/>.</param>
internal readonly record struct Trace(int Label, long Frame, double Score, float Lead, int Previous);

/// <summary>The histories of the paths in a search. Those that no path still needs are swept out, so it stays small.</summary>
internal sealed class TraceStore
{
    public const int None = -1;

    private Trace[] traces = new Trace[4096];
    private int[] moves = new int[4096];
    private int count;

    public ref readonly Trace this[int index] => ref traces[index];

    public int Add(Trace trace)
    {
        traces[count] = trace;
        return count++;
    }

    public void Clear() => count = 0;

    /// <summary>The notes that lead to one, from the first.</summary>
    public List<Trace> PathTo(int last)
    {
        var path = new List<Trace>();
        for (var at = last; at != None; at = traces[at].Previous)
            path.Add(traces[at]);
        path.Reverse();
        return path;
    }

    /// <summary>
    /// Makes room for one more note for each token and for a new path, renumbering the tokens' notes if it must.
    /// </summary>
    public void MakeRoom(Span<Token> tokens)
    {
        if (count + tokens.Length < traces.Length)
            return;
        Sweep(tokens);
        if (2 * (count + tokens.Length) < traces.Length)
            return;
        Array.Resize(ref traces, 4 * (count + tokens.Length));
        moves = new int[traces.Length];
    }

    private void Sweep(Span<Token> tokens)
    {
        const int Needed = int.MaxValue;
        moves.AsSpan(0, count).Fill(None);
        foreach (var token in tokens)
        {
            for (var at = token.Trace; at != None && moves[at] == None; at = traces[at].Previous)
                moves[at] = Needed;
        }

        var kept = 0;
        for (var at = 0; at < count; at++)
        {
            if (moves[at] == None)
                continue;
            moves[at] = kept;
            traces[kept++] = traces[at] with { Previous = Moved(traces[at].Previous) };
        }

        count = kept;
        foreach (ref var token in tokens)
            token.Trace = Moved(token.Trace);
    }

    private int Moved(int index) => index == None ? None : moves[index];
}
