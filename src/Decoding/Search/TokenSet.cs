using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>The best path into one state.</summary>
/// <param name="Backpointer">Its latest one, in the <see cref="BackpointerTable"/>.</param>
/// <param name="Words">A hash of its words so far.</param>
internal record struct Token(int State, float Score, int Backpointer, int Words)
{
    /// <summary>(1 - gap / this)⁴ × ln 2 is within 0.02 of ln(1 + exp(-gap)).</summary>
    private const float NegligibleGap = 5.6f, Ln2 = 0.6931f;

    public static Token None { get; } = new(-1, float.NegativeInfinity, BackpointerTable.None, 0);

    public readonly bool Exists => State >= 0;

    /// <summary>Becomes the better of this path and another. Which that is cannot be predicted, so there is no branch.</summary>
    /// <param name="score">The other's, on reaching this state.</param>
    /// <param name="sums">Whether a path with the same words adds its probability to this one's.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Recombine(in Token other, float score, bool sums)
    {
        var gap = score - Score;
        var closeness = (sums & other.Words == Words ? 1 : 0) * float.MaxNative(0, 1 - MathF.Abs(gap) * (1 / NegligibleGap));
        var otherWins = -(gap > 0 ? 1 : 0);
        Backpointer ^= (Backpointer ^ other.Backpointer) & otherWins;
        Words ^= (Words ^ other.Words) & otherWins;
        Score = float.MaxNative(score, Score) + Ln2 * (closeness * closeness) * (closeness * closeness);
    }
}

/// <summary>At most one token for each state of a graph: a sparse set, so that emptying it costs nothing.</summary>
internal sealed class TokenSet(int states)
{
    private readonly int[] places = new int[states];
    private Token[] tokens = new Token[Math.Min(states, 4096)];
    private int count;

    public Span<Token> Tokens => tokens.AsSpan(0, count);

    /// <inheritdoc cref="ViterbiSearch.SumsAlignments"/>
    public bool Sums { get; set; }

    /// <summary>Takes the place of the tokens with those of another set, each after its state's self-loop.</summary>
    public void StayFrom(ReadOnlySpan<Token> others, SearchState[] graphStates)
    {
        if (tokens.Length < others.Length)
            tokens = new Token[2 * others.Length];
        count = others.Length;
        others.CopyTo(tokens);
        var copies = Tokens;
        for (var place = 0; place < copies.Length; place++)
        {
            ref var token = ref copies[place];
            token.Score += graphStates[token.State].SelfLoopScore;
            places[token.State] = place;
        }
    }

    /// <summary>Lets a path reach a state with a score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Token path, int state, float score)
    {
        var place = places[state];
        if (place < count && tokens[place].State == state)
        {
            tokens[place].Recombine(path, score, Sums);
            return;
        }

        if (count == tokens.Length)
            Array.Resize(ref tokens, 2 * count);
        places[state] = count;
        tokens[count++] = new Token(state, score, path.Backpointer, path.Words);
    }

    /// <summary>Keeps only the first tokens. Nothing may be offered after tokens were moved, until the set is emptied.</summary>
    public void Truncate(int length) => count = length;
}
