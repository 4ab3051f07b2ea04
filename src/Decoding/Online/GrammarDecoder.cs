using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>A stretch of speech that is over, with the command that fits it best, if any does.</summary>
internal sealed record Segment(long Start, long End, Hypothesis? Command);

/// <summary>
/// Searches the grammar beside the background model, frame by frame and without end. A command may begin at any frame,
/// and its score is its margin over the background since then.
/// </summary>
internal sealed class GrammarDecoder(CommandGraph graph, FillerModel background, AcousticModel model, DecoderOptions tuning)
{
    /// <summary>Less speech than this, if it is no command, is not reported at all.</summary>
    private const int MinSpeechFrames = 20;

    private readonly ViterbiSearch search = new(graph.Triphones.Graph, background.Frame) { WordInsertionBonus = tuning.WordInsertionBonus };
    private readonly Endpointer endpointer = new(graph, tuning);
    private readonly float leaveSilenceScore = MathF.Log(1 - model.Bigram.SelfLoops[SenoneTree.Silence]);
    private float floor = tuning.MinMargin;

    /// <summary>The best path, if it is ahead of the background.</summary>
    public Token Leader
    {
        get
        {
            var leader = Token.None;
            foreach (ref readonly var token in search.Tokens)
                leader = token.Score > Math.Max(leader.Score, leaveSilenceScore) ? token : leader;
            return leader;
        }
    }

    /// <param name="mayBegin">Whether a command may begin at this frame.</param>
    public Segment? Advance(ISenoneScorer scorer, bool mayBegin)
    {
        var entryScore = mayBegin ? leaveSilenceScore - tuning.InterruptionCost * background.Talk : float.NegativeInfinity;
        var backgroundGain = background.Advance(scorer);
        var margin = search.Advance(scorer, entryScore, floor).Score - backgroundGain;
        var excess = Math.Max(0, margin - tuning.MaxMargin);
        floor = Math.Max(margin - excess - tuning.Beam, tuning.MinMargin);
        search.ScoreOffset += excess;
        search.Prune(backgroundGain + excess, floor);

        if (!mayBegin)
            background.Ignore();
        if (endpointer.IsOver(search))
            return Conclude();
        if (endpointer.Resting.Exists || background.QuietFrames < tuning.ExtendableWaitFrames)
            return null;
        return TakeSpeech();
    }

    /// <summary>Ends the utterance now, with the best path that is a whole command.</summary>
    public Segment? Conclude()
    {
        var (whole, best) = (Token.None, float.NegativeInfinity);
        foreach (var token in search.Tokens)
        {
            best = search.IsFresh(token) ? best : Math.Max(best, token.Score);
            if (graph.EndpointContexts[token.State] is EndpointContext.Complete or EndpointContext.Extendable && token.Score > tuning.MinContender)
                whole.Recombine(token);
        }

        var command = whole.Exists ? Hypothesis.Of(graph.Triphones, search.PathOf(whole), best - whole.Score) : null;
        var speech = TakeSpeech();
        search.Clear();
        floor = tuning.MinMargin;
        return command is null ? speech : new Segment(command.Words[0].Start, command.Words[^1].End, command);
    }

    public IEnumerable<string> WordsOf(Token token) =>
        search.Backpointers.Traceback(token.Backpointer).Skip(1).Select(backpointer => graph.Triphones.ArcOfLabel(backpointer.Label).Word)
            .OfType<string>().Skip(graph.WakeWords);

    private Segment? TakeSpeech()
    {
        var speech = background.SpeechFrames < MinSpeechFrames
            ? null
            : new Segment(background.SpeechStart, background.SpeechEnd, null);
        background.Forget();
        return speech;
    }
}
