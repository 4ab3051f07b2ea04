using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>
/// A frame-synchronous Viterbi beam search by token passing (Young et al. 1989). Allocates only to grow to its busiest frame.
/// </summary>
internal sealed class ViterbiSearch(SearchGraph graph)
{
    private const int HashFactor = 1_000_003;

    private readonly TokenSet nonEmitting = new(graph.States.Length);
    private TokenSet current = new(graph.States.Length);
    private TokenSet next = new(graph.States.Length);
    private int pinned = BackpointerTable.None;

    public BackpointerTable Backpointers { get; } = new();

    /// <summary>Is offered each word that a path ends.</summary>
    public WordLattice? Lattice { get; init; }

    /// <summary>The number of the next frame to be searched.</summary>
    public long Frame { get; private set; }

    /// <summary>Score that was taken from the tokens, but still counts in their backpointers.</summary>
    public double ScoreOffset { get; set; }

    /// <summary>
    /// Whether a path's score counts all the alignments of its words, as in training, and not the best alone. Noise blurs the
    /// boundaries of sounds, so that the best alignment of a word is a small part of it, and loses to silence, which has only
    /// one.
    /// </summary>
    public bool SumsAlignments
    {
        set => current.Sums = next.Sums = nonEmitting.Sums = value;
    }

    /// <summary>What a <see cref="SearchState.Garbage"/> state scores in the next frame.</summary>
    public float GarbageScore { get; set; }

    public ReadOnlySpan<Token> Tokens => current.Tokens;

    /// <summary>The last backpointer of a path that is kept whatever becomes of its token, if there is one.</summary>
    public int? Pinned => pinned == BackpointerTable.None ? null : pinned;

    public double PinnedScore => Pinned is { } last ? Backpointers[last].Score : double.NegativeInfinity;

    /// <summary>Whether a path has not yet left a labelled state. One such begins at every frame, and means nothing.</summary>
    public bool IsFresh(in Token token) => Backpointers[token.Backpointer].Label == Backpointer.Origin;

    /// <summary>Begins a path at a non-emitting state, with the next frame.</summary>
    public void Enter(int state, float score)
    {
        var origin = new Backpointer(Backpointer.Origin, Frame, ScoreOffset + score, BackpointerTable.None);
        nonEmitting.Offer(Token.None with { Backpointer = Backpointers.Add(origin) }, state, score);
    }

    /// <summary>Lets a path go on from a non-emitting state too, as if an epsilon arc led there.</summary>
    public void Reenter(in Token token, int state, float arcScore)
    {
        var leaving = Leave(token);
        var score = leaving.Score + arcScore;
        var mark = new Backpointer(Backpointer.Reentry, Frame, ScoreOffset + score, leaving.Backpointer);
        nonEmitting.Offer(leaving with { Backpointer = Backpointers.Add(mark) }, state, score);
    }

    /// <summary>Like <see cref="Advance(ISenoneScorer, float)"/>, with a new path from the graph's entry.</summary>
    /// <param name="entryScore">The new path's score; negative infinity for none.</param>
    public Token Advance(ISenoneScorer scorer, float entryScore, float floor)
    {
        if (entryScore > floor)
            Enter(graph.Entry, entryScore);
        return Advance(scorer, floor);
    }

    /// <summary>Moves every path on by one frame, and returns the best.</summary>
    /// <param name="floor">Paths below this score are not followed.</param>
    public Token Advance(ISenoneScorer scorer, float floor)
    {
        var states = graph.States;
        next.StayFrom(current.Tokens, states);
        foreach (ref readonly var token in current.Tokens)
        {
            ref readonly var state = ref states[token.State];
            if (state.Label == SearchState.NoLabel)
                Follow(state, token, floor);
            else if (state.FirstArc < state.EndArc && token.Score + graph.Arcs[state.FirstArc].Score > floor)
                Follow(state, Leave(token), floor);
        }

        foreach (ref readonly var token in nonEmitting.Tokens)
            Follow(graph.States[token.State], token, floor);
        nonEmitting.Truncate(0);
        (current, next) = (next, current);
        Frame++;
        Backpointers.MakeRoom(current.Tokens, ref pinned, Lattice is null ? [] : Lattice.Backpointers);
        return Emit(scorer);
    }

    /// <summary>Measures all scores from a new zero, which keeps them small, and then drops the paths below a floor.</summary>
    public void Prune(float zero, float floor)
    {
        var tokens = current.Tokens;
        var kept = 0;
        foreach (ref var token in tokens)
        {
            var score = token.Score - zero;
            tokens[kept] = token;
            tokens[kept].Score = score;
            kept += score > floor ? 1 : 0;
        }

        current.Truncate(kept);
    }

    /// <summary>Drops the paths that began before a frame.</summary>
    public void PruneBefore(long frame)
    {
        foreach (ref var token in current.Tokens)
            token.Score = Backpointers.OriginOf(token.Backpointer) < frame ? float.NegativeInfinity : token.Score;
        Prune(0, float.NegativeInfinity);
    }

    /// <summary>Drops every path, to go on from a frame.</summary>
    public void Reset(long frame)
    {
        current.Truncate(0);
        nonEmitting.Truncate(0);
        Backpointers.Clear();
        Lattice?.Clear();
        (Frame, ScoreOffset, pinned) = (frame, 0, BackpointerTable.None);
    }

    /// <summary>Keeps the path of a token in a labelled state, in place of any that was kept before.</summary>
    public void Pin(in Token token) => pinned = Backpointers.Add(BackpointerOf(token));

    public void Unpin() => pinned = BackpointerTable.None;

    /// <summary>A token's backpointers, closed with one for the state that it is in.</summary>
    public List<Backpointer> PathOf(Token token)
    {
        var path = Backpointers.Traceback(token.Backpointer);
        if (graph.States[token.State].Label != SearchState.NoLabel)
            path.Add(BackpointerOf(token));
        return path;
    }

    /// <summary>What a token's next backpointer would record.</summary>
    public double TotalScoreOf(in Token token) => ScoreOffset + token.Score;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Backpointer BackpointerOf(in Token token) =>
        new(graph.States[token.State].Label, Frame, TotalScoreOf(token), token.Backpointer);

    /// <summary>A token as it leaves a labelled state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Token Leave(in Token token)
    {
        var (backpointer, word) = (Backpointers.Add(BackpointerOf(token)), graph.States[token.State].Word);
        if (word == 0)
            return token with { Backpointer = backpointer };
        var leaving = token with { Backpointer = backpointer, Words = token.Words * HashFactor + word };
        Lattice?.Offer(leaving, Frame);
        return leaving;
    }

    /// <summary>A state's arcs are sorted from the best, so the first that falls below the floor is the last to try.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(in SearchState state, in Token token, float floor)
    {
        foreach (var arc in graph.Arcs.AsSpan(state.FirstArc, state.EndArc - state.FirstArc))
        {
            var score = token.Score + arc.Score;
            if (score <= floor)
                return;
            var tokens = graph.States[arc.To].Senone == SearchState.NonEmitting ? nonEmitting : next;
            tokens.Offer(token, arc.To, score);
        }
    }

    private Token Emit(ISenoneScorer scorer)
    {
        var (states, bestPlace, bestScore) = (graph.States, -1, float.NegativeInfinity);
        var table = scorer.Table;
        var tokens = current.Tokens;
        for (var place = 0; place < tokens.Length; place++)
        {
            var senone = states[tokens[place].State].Senone;
            var score = tokens[place].Score += (uint)senone < (uint)table.Length ? table[senone]
                : senone == SearchState.Garbage ? GarbageScore
                : scorer.Score(senone);
            if (score > bestScore)
                (bestPlace, bestScore) = (place, score);
        }

        return bestPlace < 0 ? Token.None : tokens[bestPlace];
    }
}
