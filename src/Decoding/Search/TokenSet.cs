using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>The best path into one state.</summary>
/// <param name="Backpointer">Its latest one, in the <see cref="BackpointerTable"/>.</param>
/// <param name="Words">A hash of its words so far.</param>
/// <param name="Lead">By how much, since its last word ended, it beat the closest path with other words.</param>
internal record struct Token(int State, float Score, int Backpointer, int Words, float Lead)
{
    public const float NoCompetitor = float.PositiveInfinity;

    public static Token None { get; } = new(-1, float.NegativeInfinity, BackpointerTable.None, 0, NoCompetitor);

    public readonly bool Exists => State >= 0;

    /// <summary>Becomes the better of this path and another, and remembers how close the contest was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Recombine(in Token other)
    {
        var gap = other.Score - Score;
        var same = other.Words == Words;
        if (gap > 0)
            this = other with { Lead = float.MinNative(other.Lead, same ? gap + Lead : gap) };
        else
            Lead = float.MinNative(Lead, same ? other.Lead - gap : -gap);
    }
}

/// <summary>At most one token for each state of a graph: a sparse set, so that emptying it costs nothing.</summary>
internal sealed class TokenSet(int states)
{
    private readonly int[] places = new int[states];
    private Token[] tokens = new Token[Math.Min(states, 4096)];
    private int count;

    public Span<Token> Tokens => tokens.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Token token)
    {
        var place = places[token.State];
        if (place < count && tokens[place].State == token.State)
        {
            tokens[place].Recombine(token);
            return;
        }

        if (count == tokens.Length)
            Array.Resize(ref tokens, 2 * count);
        places[token.State] = count;
        tokens[count++] = token;
    }

    /// <summary>Keeps only the first tokens. Nothing may be offered after tokens were moved, until the set is emptied.</summary>
    public void Truncate(int length) => count = length;
}
