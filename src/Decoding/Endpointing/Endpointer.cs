namespace Readback.Decoding;

/// <summary>Decides when an utterance is over, by a table of <see cref="EndpointRule"/>.</summary>
internal sealed class Endpointer(CommandGraph graph, ViterbiSearch search, EndpointRule[] rules, ProsodyHistory prosody)
{
    /// <summary>A path farther behind the filler model than this may yet recover, but is no command as it stands.</summary>
    public const float MinMargin = -14;

    /// <summary>A frame with more evidence of speech than this is no pause, even if the best path is silent in it.</summary>
    private const float MaxPauseEvidence = 0.05f;

    /// <summary>A rise of the level by this much may be the next word.</summary>
    private const float OnsetDecibels = 6;

    /// <summary>A sound in the pause puts off the end by up to so long, for the search to find whether it is a word.</summary>
    private const int MaxGraceFrames = 20;

    private readonly Token[] bestByContext = new Token[(int)EndpointContext.Hub];
    private readonly FinalityEstimator finality = new(graph, search, prosody);

    /// <summary>The best path that is silent, in or after a command.</summary>
    public Token Resting { get; private set; } = Token.None;

    /// <summary>The best path that is silent after a whole command.</summary>
    public Token Whole => BestOf(EndpointContext.Extendable, EndpointContext.Complete);

    /// <summary>The best path that means anything.</summary>
    public Token Leader { get; private set; } = Token.None;

    /// <summary>Looks at the paths after a frame, and returns whether the utterance is over.</summary>
    public bool IsOver(FillerFrame filler)
    {
        bestByContext.AsSpan().Fill(Token.None);
        foreach (ref readonly var token in search.Tokens)
        {
            if (token.Score <= MinMargin)
                continue;
            ref var best = ref bestByContext[(int)graph.ContextOf(token, search.Backpointers)];
            if (token.Score > best.Score && !search.IsFresh(token))
                best = token;
        }

        Resting = BestOf(EndpointContext.Awake, EndpointContext.Complete);
        Leader = BestOf(EndpointContext.Speaking, EndpointContext.Complete);
        if (!Resting.Exists || Leader != Resting)
            return false;
        var isQuiet = filler.SpeechEvidence <= MaxPauseEvidence && !IsSoundComing();
        foreach (var rule in rules)
        {
            if (Holds(rule, isQuiet))
                return true;
        }

        return false;
    }

    /// <summary>For a path that has paused, how long it has been silent.</summary>
    public long FramesInState(Token path) => search.Frame - search.Backpointers[path.Backpointer].Frame;

    public void Reset()
    {
        bestByContext.AsSpan().Fill(Token.None);
        (Resting, Leader) = (Token.None, Token.None);
        finality.Reset();
    }

    private bool Holds(EndpointRule rule, bool isQuiet)
    {
        var path = BestOf(rule.Context, EndpointContext.Complete);
        return path.Exists
            && path.Score >= BestOf(EndpointContext.Awake, rule.Context - 1).Score + rule.MinLead
            && FramesInState(path) >= rule.WaitFrames + (isQuiet ? 0 : MaxGraceFrames)
            && (rule.MinFinality is not { } least
                || (isQuiet && finality.After(path) is var (logOdds, phones) && logOdds >= least && phones >= rule.MinPhones));
    }

    /// <summary>The search lags the microphone, so the next word may have begun although it has seen only silence.</summary>
    private bool IsSoundComing()
    {
        var pauseLevel = Math.Max(prosody.LevelAt(search.Frame - 1), prosody.LevelAt(search.Frame - 3));
        for (var frame = search.Frame; frame < prosody.Frames; frame++)
        {
            if (prosody.LevelAt(frame) > pauseLevel + OnsetDecibels)
                return true;
        }

        return false;
    }

    private Token BestOf(EndpointContext first, EndpointContext last)
    {
        var best = Token.None;
        for (var context = (int)last; context >= (int)first; context--)
            best = bestByContext[context].Score > best.Score ? bestByContext[context] : best;
        return best;
    }
}
