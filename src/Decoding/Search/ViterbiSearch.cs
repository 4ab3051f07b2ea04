namespace Readback.Decoding;

/// <summary>A frame-synchronous Viterbi beam search by token passing. Allocates only to grow to its busiest frame.</summary>
internal sealed class ViterbiSearch(SearchGraph graph, long firstFrame = 0)
{
    private const int HashFactor = 1_000_003;

    private readonly TokenSet nonEmitting = new(graph.States.Length);
    private TokenSet current = new(graph.States.Length);
    private TokenSet next = new(graph.States.Length);

    /// <summary>Every path begins with a backpointer that has no label.</summary>
    public BackpointerTable Backpointers { get; } = new();

    /// <summary>The number of the next frame to be searched.</summary>
    public long Frame { get; private set; } = firstFrame;

    /// <summary>Score that was taken from the tokens, but still counts in their backpointers.</summary>
    public double ScoreOffset { get; set; }

    /// <summary>What a path gains with each word.</summary>
    public float WordInsertionBonus { get; init; }

    public ReadOnlySpan<Token> Tokens => current.Tokens;

    /// <summary>Whether a path has not yet left a labelled state. One such begins at every frame, and means nothing.</summary>
    public bool IsFresh(in Token token) => Backpointers[token.Backpointer].Label == SearchState.NoLabel;

    /// <summary>Moves every path on by one frame, and returns the best.</summary>
    /// <param name="entryScore">The score of a path that begins at this frame; negative infinity for none.</param>
    /// <param name="floor">Paths below this score are not followed.</param>
    public Token Advance(ISenoneScorer scorer, float entryScore, float floor)
    {
        Backpointers.MakeRoom(current.Tokens);
        if (entryScore > floor)
        {
            var origin = Backpointers.Add(new Backpointer(SearchState.NoLabel, Frame, ScoreOffset, Token.NoCompetitor, BackpointerTable.None));
            nonEmitting.Offer(new Token(graph.Entry, entryScore, origin, 0, Token.NoCompetitor));
        }

        foreach (ref readonly var token in current.Tokens)
            StayOrLeave(token, floor);
        foreach (ref readonly var token in nonEmitting.Tokens)
            Follow(graph.States[token.State], token, floor);
        nonEmitting.Truncate(0);
        current.Truncate(0);
        (current, next) = (next, current);
        Frame++;

        var best = Token.None;
        foreach (ref var token in current.Tokens)
        {
            token.Score += scorer.Score(graph.States[token.State].Senone);
            if (token.Score > best.Score)
                best = token;
        }

        return best;
    }

    /// <summary>Measures all scores from a new zero, which keeps them small, and then drops the paths below a floor.</summary>
    public void Prune(float zero, float floor)
    {
        var tokens = current.Tokens;
        var kept = 0;
        foreach (ref var token in tokens)
        {
            token.Score -= zero;
            if (token.Score > floor)
                tokens[kept++] = token;
        }

        current.Truncate(kept);
    }

    /// <summary>Drops every path. The frames count on.</summary>
    public void Clear()
    {
        current.Truncate(0);
        Backpointers.Clear();
    }

    /// <summary>A token's backpointers, closed with one for the state that it is in.</summary>
    public List<Backpointer> PathOf(Token token)
    {
        var path = Backpointers.Traceback(token.Backpointer);
        if (graph.States[token.State].Label != SearchState.NoLabel)
            path.Add(BackpointerOf(token));
        return path;
    }

    private Backpointer BackpointerOf(in Token token) =>
        new(graph.States[token.State].Label, Frame, ScoreOffset + token.Score, token.Lead, token.Backpointer);

    private void StayOrLeave(in Token token, float floor)
    {
        ref readonly var state = ref graph.States[token.State];
        next.Offer(token with { Score = token.Score + state.SelfLoopScore });
        var leaving = token;
        if (state.Label != SearchState.NoLabel)
            leaving.Backpointer = Backpointers.Add(BackpointerOf(token));
        if (state.Word != 0)
            (leaving.Score, leaving.Words, leaving.Lead) =
                (token.Score + WordInsertionBonus, token.Words * HashFactor + state.Word, Token.NoCompetitor);
        Follow(state, leaving, floor);
    }

    /// <summary>A state's arcs are sorted from the best, so the first that falls below the floor is the last to try.</summary>
    private void Follow(in SearchState state, in Token token, float floor)
    {
        foreach (var arc in graph.Arcs.AsSpan(state.FirstArc, state.EndArc - state.FirstArc))
        {
            var score = token.Score + arc.Score;
            if (score <= floor)
                return;
            var tokens = graph.States[arc.To].Senone == SearchState.NonEmitting ? nonEmitting : next;
            tokens.Offer(token with { State = arc.To, Score = score });
        }
    }
}
