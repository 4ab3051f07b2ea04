namespace Readback.Decoding;

/// <summary>A path's record of leaving a labelled state.</summary>
/// <param name="Label">The state's, or <see cref="Origin"/> or <see cref="Reentry"/>.</param>
/// <param name="Frame">The first frame after the state.</param>
/// <param name="Score">The path's score then, with the search's <see cref="ViterbiSearch.ScoreOffset"/>.</param>
/// <param name="Previous">The backpointer before, or <see cref="BackpointerTable.None"/>.</param>
internal readonly record struct Backpointer(int Label, long Frame, double Score, int Previous)
{
    /// <summary>Marks where a path began.</summary>
    public const int Origin = -1;

    /// <summary>Marks where a path went from an end of the graph back to a start.</summary>
    public const int Reentry = -2;

    /// <summary>Marks where one path's beginning is joined to another's end.</summary>
    public const int Splice = -3;
}

/// <summary>The histories of the paths in a search. Mark-and-compact garbage collection keeps it small.</summary>
internal sealed class BackpointerTable
{
    public const int None = -1;

    /// <summary>More than can be added in one frame for origins and re-entries.</summary>
    private const int Spare = 8;

    private Backpointer[] entries = new Backpointer[4096];
    private int[] forwarding = new int[4096];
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

    /// <summary>The frame at which a path began.</summary>
    public long OriginOf(int last)
    {
        while (entries[last].Previous != None)
            last = entries[last].Previous;
        return entries[last].Frame;
    }

    /// <summary>Makes room for what one frame can add, renumbering the backpointers of the tokens if it must.</summary>
    /// <param name="pinned">The last backpointer of one more path to keep.</param>
    /// <param name="kept">Those of yet others.</param>
    public void MakeRoom(Span<Token> tokens, ref int pinned, Span<int> kept)
    {
        if (count + tokens.Length + Spare < entries.Length)
            return;
        CollectGarbage(tokens, ref pinned, kept);
        if (2 * (count + tokens.Length + Spare) < entries.Length)
            return;
        Array.Resize(ref entries, 4 * (count + tokens.Length + Spare));
        forwarding = new int[entries.Length];
    }

    private void CollectGarbage(Span<Token> tokens, ref int pinned, Span<int> kept)
    {
        forwarding.AsSpan(0, count).Fill(None);
        Mark(pinned);
        foreach (var token in tokens)
            Mark(token.Backpointer);
        foreach (var last in kept)
            Mark(last);

        var live = 0;
        for (var at = 0; at < count; at++)
        {
            if (forwarding[at] == None)
                continue;
            forwarding[at] = live;
            entries[live++] = entries[at] with { Previous = Forwarded(entries[at].Previous) };
        }

        count = live;
        pinned = Forwarded(pinned);
        foreach (ref var token in tokens)
            token.Backpointer = Forwarded(token.Backpointer);
        foreach (ref var last in kept)
            last = Forwarded(last);
    }

    private void Mark(int last)
    {
        const int Live = int.MaxValue;
        for (var at = last; at != None && forwarding[at] == None; at = entries[at].Previous)
            forwarding[at] = Live;
    }

    private int Forwarded(int index) => index == None ? None : forwarding[index];
}
