namespace Readback.Decoding;

/// <summary>A path's backpointer that it left a labelled state.</summary>
/// <param name="Frame">The first frame after the state.</param>
/// <param name="Score">The path's score then, with the search's <see cref="ViterbiSearch.ScoreOffset"/>.</param>
/// <param name="Lead">The path's <see cref="Token.Lead"/> then.</param>
/// <param name="Previous">The backpointer before, or <see cref="BackpointerTable.None"/>.</param>
internal readonly record struct Backpointer(int Label, long Frame, double Score, float Lead, int Previous);

/// <summary>The histories of the paths in a search. Those that no path still needs are swept out, so it stays small.</summary>
internal sealed class BackpointerTable
{
    public const int None = -1;

    private Backpointer[] entries = new Backpointer[4096];
    private int[] moves = new int[4096];
    private int count;

    public ref readonly Backpointer this[int index] => ref entries[index];

    public int Add(Backpointer backpointer)
    {
        entries[count] = backpointer;
        return count++;
    }

    public void Clear() => count = 0;

    /// <summary>The backpointers that lead to one, from the first.</summary>
    public List<Backpointer> Traceback(int last)
    {
        var path = new List<Backpointer>();
        for (var at = last; at != None; at = entries[at].Previous)
            path.Add(entries[at]);
        path.Reverse();
        return path;
    }

    /// <summary>
    /// Makes room for one more backpointer for each token and for a new path, renumbering the tokens' backpointers if it must.
    /// </summary>
    public void MakeRoom(Span<Token> tokens)
    {
        if (count + tokens.Length < entries.Length)
            return;
        CollectGarbage(tokens);
        if (2 * (count + tokens.Length) < entries.Length)
            return;
        Array.Resize(ref entries, 4 * (count + tokens.Length));
        moves = new int[entries.Length];
    }

    private void CollectGarbage(Span<Token> tokens)
    {
        const int Needed = int.MaxValue;
        moves.AsSpan(0, count).Fill(None);
        foreach (var token in tokens)
        {
            for (var at = token.Backpointer; at != None && moves[at] == None; at = entries[at].Previous)
                moves[at] = Needed;
        }

        var kept = 0;
        for (var at = 0; at < count; at++)
        {
            if (moves[at] == None)
                continue;
            moves[at] = kept;
            entries[kept++] = entries[at] with { Previous = Moved(entries[at].Previous) };
        }

        count = kept;
        foreach (ref var token in tokens)
            token.Backpointer = Moved(token.Backpointer);
    }

    private int Moved(int index) => index == None ? None : moves[index];
}
