namespace Readback.Decoding;

/// <summary>
/// Decides when an utterance is over. It waits least where the grammar cannot go on, longer where it could, and longest
/// in the middle of a command, where people do pause.
/// </summary>
internal sealed class Endpointer(CommandGraph graph, DecoderOptions tuning)
{
    /// <summary>How clearly a complete command must beat one that could go on, for the wait to be the short one.</summary>
    private const float ClearLead = 3;

    private readonly Token[] bestByContext = new Token[Enum.GetValues<EndpointContext>().Length];

    /// <summary>The best path that is silent, in or after a command.</summary>
    public Token Resting { get; private set; } = Token.None;

    /// <summary>Looks at the paths after a frame, and returns whether the best of them has been silent for long enough.</summary>
    public bool IsOver(ViterbiSearch search)
    {
        bestByContext.AsSpan().Fill(Token.None);
        foreach (ref readonly var token in search.Tokens)
        {
            ref var best = ref bestByContext[(int)graph.EndpointContexts[token.State]];
            if (token.Score > best.Score && token.Score > tuning.MinContender && !search.IsFresh(token))
                best = token;
        }

        var open = Better(Better(Best(EndpointContext.Unfinished), Best(EndpointContext.Awake)), Best(EndpointContext.Extendable));
        Resting = Better(Best(EndpointContext.Complete), open);
        if (!Resting.Exists || Resting.Score < Best(EndpointContext.Speaking).Score)
            return false;

        var whole = Better(Best(EndpointContext.Complete), Best(EndpointContext.Extendable));
        var wait = graph.EndpointContexts[Resting.State] switch
        {
            EndpointContext.Complete when Resting.Score > open.Score + ClearLead =>
                Resting.Score > tuning.ClearMargin ? tuning.CompleteWaitFrames : tuning.DoubtfulWaitFrames,
            EndpointContext.Complete or EndpointContext.Extendable => tuning.ExtendableWaitFrames,

            // "Speed two two zero" is whole, though "speed to two zero" sounds the same and is not.
            _ when whole.Score > Resting.Score - ClearLead => tuning.ExtendableWaitFrames,
            EndpointContext.Awake => tuning.AwakeWaitFrames,
            _ => tuning.UnfinishedWaitFrames,
        };
        return search.Frame - search.Backpointers[Resting.Backpointer].Frame >= wait;
    }

    private static Token Better(Token first, Token second) => second.Score > first.Score ? second : first;

    private Token Best(EndpointContext standing) => bestByContext[(int)standing];
}
