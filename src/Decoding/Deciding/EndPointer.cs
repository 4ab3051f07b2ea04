namespace Readback.Decoding;

/// <summary>
/// Decides when an utterance is over. It waits least where the grammar cannot go on, longer where it could, and longest
/// in the middle of a command, where people do pause.
/// </summary>
internal sealed class EndPointer(CommandGraph graph, Tuning tuning)
{
    /// <summary>How clearly a complete command must beat one that could go on, for the wait to be the short one.</summary>
    private const float ClearLead = 3;

    private readonly Token[] bestByStanding = new Token[Enum.GetValues<Standing>().Length];

    /// <summary>The best path that is silent, in or after a command.</summary>
    public Token Resting { get; private set; } = Token.None;

    /// <summary>Looks at the paths after a frame, and returns whether the best of them has been silent for long enough.</summary>
    public bool IsOver(ViterbiSearch search)
    {
        bestByStanding.AsSpan().Fill(Token.None);
        foreach (ref readonly var token in search.Tokens)
        {
            ref var best = ref bestByStanding[(int)graph.Standings[token.State]];
            if (token.Score > best.Score && token.Score > tuning.LeastContender && !search.IsFresh(token))
                best = token;
        }

        var open = Better(Better(Best(Standing.Unfinished), Best(Standing.Awake)), Best(Standing.Extendable));
        Resting = Better(Best(Standing.Complete), open);
        if (!Resting.Exists || Resting.Score < Best(Standing.Speaking).Score)
            return false;

        var whole = Better(Best(Standing.Complete), Best(Standing.Extendable));
        var wait = graph.Standings[Resting.State] switch
        {
            Standing.Complete when Resting.Score > open.Score + ClearLead =>
                Resting.Score > tuning.ClearMargin ? tuning.CompleteWaitFrames : tuning.DoubtfulWaitFrames,
            Standing.Complete or Standing.Extendable => tuning.ExtendableWaitFrames,

            // "Speed two two zero" is whole, though "speed to two zero" sounds the same and is not.
            _ when whole.Score > Resting.Score - ClearLead => tuning.ExtendableWaitFrames,
            Standing.Awake => tuning.AwakeWaitFrames,
            _ => tuning.UnfinishedWaitFrames,
        };
        return search.Frame - search.Traces[Resting.Trace].Frame >= wait;
    }

    private static Token Better(Token first, Token second) => second.Score > first.Score ? second : first;

    private Token Best(Standing standing) => bestByStanding[(int)standing];
}
