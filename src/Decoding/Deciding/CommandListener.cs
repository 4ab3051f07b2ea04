using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>A stretch of speech that is over, with the command that fits it best, if any does.</summary>
internal sealed record Heard(long Start, long End, Hypothesis? Command);

/// <summary>
/// Searches the grammar beside the background model, frame by frame and without end. A command may begin at any frame,
/// and its score is its margin over the background since then.
/// </summary>
internal sealed class CommandListener(CommandGraph graph, BackgroundListener background, AcousticModel model, Tuning tuning)
{
    /// <summary>Less speech than this, if it is no command, is not reported at all.</summary>
    private const int LeastSpeechFrames = 20;

    private readonly ViterbiSearch search = new(graph.Triphones.Graph, background.Frame) { WordBonus = tuning.WordBonus };
    private readonly EndPointer endPointer = new(graph, tuning);
    private readonly float leaveSilenceScore = MathF.Log(1 - model.Bigram.Stay[SenoneTree.Silence]);
    private float floor = tuning.LeastMargin;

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
    public Heard? Advance(ISenoneScorer scorer, bool mayBegin)
    {
        var entryScore = mayBegin ? leaveSilenceScore - tuning.InterruptionCost * background.Talk : float.NegativeInfinity;
        var backgroundGain = background.Advance(scorer);
        var margin = search.Advance(scorer, entryScore, floor).Score - backgroundGain;
        var excess = Math.Max(0, margin - tuning.MostMargin);
        floor = Math.Max(margin - excess - tuning.Beam, tuning.LeastMargin);
        search.Credit += excess;
        search.Prune(backgroundGain + excess, floor);

        if (!mayBegin)
            background.Ignore();
        if (endPointer.IsOver(search))
            return Conclude();
        if (endPointer.Resting.Exists || background.QuietFrames < tuning.ExtendableWaitFrames)
            return null;
        return TakeSpeech();
    }

    /// <summary>Ends the utterance now, with the best path that is a whole command.</summary>
    public Heard? Conclude()
    {
        var (whole, best) = (Token.None, float.NegativeInfinity);
        foreach (var token in search.Tokens)
        {
            best = search.IsFresh(token) ? best : Math.Max(best, token.Score);
            if (graph.Standings[token.State] is Standing.Complete or Standing.Extendable && token.Score > tuning.LeastContender)
                whole.Merge(token);
        }

        var command = whole.Exists ? Hypothesis.Of(graph.Triphones, search.PathOf(whole), best - whole.Score) : null;
        var speech = TakeSpeech();
        search.Clear();
        floor = tuning.LeastMargin;
        return command is null ? speech : new Heard(command.Words[0].Start, command.Words[^1].End, command);
    }

    public IEnumerable<string> WordsOf(Token token) =>
        search.Traces.PathTo(token.Trace).Skip(1).Select(note => graph.Triphones.ArcOfLabel(note.Label).Word)
            .OfType<string>().Skip(graph.WakeWords);

    private Heard? TakeSpeech()
    {
        var speech = background.SpeechFrames < LeastSpeechFrames
            ? null
            : new Heard(background.SpeechStart, background.SpeechEnd, null);
        background.Forget();
        return speech;
    }
}
