using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Why the first pass hands over.</summary>
internal enum EndReason
{
    /// <summary>The speaker has stopped.</summary>
    Endpoint,

    /// <summary>The speaker has stopped in the middle of a command, or after the wake phrase.</summary>
    Unfinished,

    /// <summary>The speaker has stopped after courtesies alone.</summary>
    Courtesy,

    /// <summary>A whole command was followed by speech that the graph does not hold, and that goes on.</summary>
    Overrun,
}

/// <summary>What the first pass hands over.</summary>
/// <param name="NBest">The best paths that end in a whole command, the best first. There are none if no command is near.</param>
internal sealed record FirstPassResult(EndReason Reason, Hypothesis[] NBest);

/// <summary>
/// The first pass: searches the decoding graph beside the filler model, frame by frame and without end. A path may begin at any
/// frame, and its score is its margin, or log-likelihood ratio, over the filler model since then.
/// </summary>
internal sealed class GrammarDecoder
{
    /// <summary>What it costs to begin a command in the thick of other talk.</summary>
    public const float MidTalkEntryCost = 12;

    /// <summary>What a path pays to go on after a whole command, to a courtesy or another command.</summary>
    private const float ReentryScore = -4;

    /// <summary>Garbage pays this for a frame of silence, so that the pause after it is found.</summary>
    private const float GarbageInSilenceScore = -0.3f;

    /// <summary>
    /// In a dictation, garbage gains this much on silence in any frame of speech, or soft words would be a pause.
    /// </summary>
    private const float MinDictatedEvidence = 0.6f;

    /// <summary>How long after a whole command's end it is given up, at the soonest.</summary>
    private const int MinOverrunFrames = 20;

    /// <summary>In keyword spotting, a command is over when every path through it has lost this much since.</summary>
    private const float SpottingDrop = 8;

    /// <summary>A courtesy starts behind the filler model by its probability, and may be too short to catch up.</summary>
    private const float MinCourtesyMargin = -7;

    /// <summary>The beam allows for the score of a first word, within these bounds.</summary>
    private const float MinOpeningScore = -15, MaxOpeningScore = -3;

    private readonly CommandGraph graph;
    private readonly ViterbiSearch search;
    private readonly AdaptiveBeam beam;
    private readonly Endpointer endpointer;
    private readonly NBestList nBest;
    private readonly bool isSpotting;
    private readonly float leaveSilenceScore;
    private readonly int dictationWaitFrames;

    public GrammarDecoder(CommandGraph graph, AcousticModel model, RecognizerOptions options, AcousticHistory history)
    {
        this.graph = graph;
        search = new ViterbiSearch(graph.Triphones.Graph) { Lattice = new WordLattice() };
        endpointer = new Endpointer(graph, search, EndpointRule.For(options.Waits), history.Prosody);
        nBest = new NBestList(graph, search, history);
        isSpotting = options.Anywhere;
        dictationWaitFrames = EndpointRule.DictationFrames(options.Waits);
        leaveSilenceScore = MathF.Log(1 - model.Bigram.SelfLoops[SenoneTree.Silence]);
        var opening = Math.Clamp(graph.RarestOpeningScore, MinOpeningScore, MaxOpeningScore);
        beam = new AdaptiveBeam(options.DecoderOptions, leaveSilenceScore + opening);
        Reset(0);
    }

    /// <summary>The best path, if it is ahead of the filler model.</summary>
    public Token Leader => endpointer.Leader.Score > leaveSilenceScore ? endpointer.Leader : Token.None;

    /// <summary>Whether some path is waiting out a pause.</summary>
    public bool IsResting => endpointer.Resting.Exists;

    /// <summary>Up to this frame a command needs no wake phrase, because it is in the same breath as one that had it.</summary>
    public long AwakeUntil { get; set; }

    /// <summary>Whether no command needs the wake phrase.</summary>
    public bool IsAlwaysAwake { get; init; }

    /// <summary>The grammar's states at which a dictation may begin or go on.</summary>
    public HashSet<int> DictationStates { get; init; } = [];

    /// <summary>Whether the leader is at one of those.</summary>
    public bool IsAtDictation => DictationStates.Count > 0 && Leader.Exists
        && graph.StateBetweenWords(Leader) is { } state && DictationStates.Contains(state);

    /// <summary>
    /// From when this is set until the utterance ends, no other path begins, and long pauses are waited out. Nor are alignments
    /// summed: in soft speech, the sum of all the earlier ways to leave the garbage would keep the time of the first.
    /// </summary>
    public bool IsDictating { get; set => (field, search.SumsAlignments) = (value, !value); }

    /// <summary>Whether the leader has said a whole command, and has just been silent for the shortest of the waits.</summary>
    public bool HasJustPaused =>
        Leader.Exists && Leader == endpointer.Whole && endpointer.FramesInState(Leader) == EndpointRule.MinWaitFrames;

    /// <summary>Searches one frame.</summary>
    /// <param name="mayBegin">Whether a path may begin at it.</param>
    public FirstPassResult? Advance(ISenoneScorer scorer, FillerFrame filler, bool mayBegin)
    {
        if (mayBegin && !IsDictating)
            BeginPaths(filler.Talk);
        search.GarbageScore = filler.Gain + (!filler.IsSpeech ? GarbageInSilenceScore
            : IsDictating ? Math.Max(0, MinDictatedEvidence - filler.SpeechEvidence)
            : 0);
        var bestMargin = search.Advance(scorer, beam.FloorToAdvance(filler)).Score - filler.Gain;
        Normalize(filler, bestMargin);

        var isOver = endpointer.IsOver(filler);
        if (IsDictating && IsAtDictation)
            isOver = endpointer.Resting == Leader && endpointer.FramesInState(Leader) >= dictationWaitFrames;
        if (isOver)
            return ForceEndpoint();
        if (IsOverrun())
            return TakePinned(EndReason.Overrun);
        FollowCommandEnds();
        return null;
    }

    /// <summary>Ends the utterance now.</summary>
    public FirstPassResult ForceEndpoint()
    {
        var result = endpointer.Whole.Exists ? new FirstPassResult(DescribeEnd(), WholeCommands()) : TakePinned(DescribeEnd());
        Reset(search.Frame);
        return result;
    }

    /// <summary>The n-best list, if the utterance were to end now. Some path must be silent after a whole command.</summary>
    public Hypothesis[] WholeCommands() => Array.ConvertAll(nBest.Around(search.PathOf(endpointer.Whole)), one => one with
    {
        Deficit = endpointer.Leader.Score - endpointer.Whole.Score,

        // Each pause in a dictation has cost the path something, which says nothing about its command.
        Margin = IsDictating ? Hypothesis.Of(Array.FindAll(one.Words, word => !word.IsGarbage)).Margin : one.Margin,
    });

    /// <summary>
    /// Whether a path that began in an earlier command's breath paused before its own, which then needed the wake phrase.
    /// </summary>
    public bool LacksWakePhrase(Hypothesis hypothesis) =>
        graph.HasWakePhrase && !IsAlwaysAwake && !hypothesis.Words.Any(word => word.Role == UtteranceRole.Wake)
        && hypothesis.Words.TakeWhile(word => word.IsCourtesy).Zip(hypothesis.Words.Skip(1))
            .Any(pair => pair.Second.Start - pair.First.End > EndpointRule.BreathFrames);

    /// <summary>Drops the paths that began before a frame.</summary>
    public void DropPathsBefore(long frame) => search.PruneBefore(frame);

    /// <summary>Drops every path, to go on from a frame.</summary>
    public void Reset(long frame)
    {
        search.Reset(frame);
        endpointer.Reset();
        beam.Reset();
        IsDictating = false;
    }

    /// <inheritdoc cref="ClosestCommandSearch.Find"/>
    /// <remarks>It drops the paths that were under way.</remarks>
    public Hypothesis? FindClosest(AcousticHistory history, long start, long end)
    {
        var now = search.Frame;
        var closest = ClosestCommandSearch.Find(graph, search, history, start, end);
        Reset(now);
        return closest;
    }

    /// <summary>The words so far of the command that the leader is in.</summary>
    public IEnumerable<string> PartialWords() => Leader.Exists
        ? LeadingHypothesis().Commands.LastOrDefault([]).Where(word => !word.IsGarbage).Select(word => word.Text)
        : [];

    /// <summary>The words that the leader has finished. There must be a leader.</summary>
    public Hypothesis LeadingHypothesis() => Hypothesis.Of(graph, search.Backpointers.Traceback(Leader.Backpointer));

    /// <summary>The frame at which the leader finished the wake phrase, if it began with that.</summary>
    public long? WakePhraseEnd()
    {
        var (end, startsAsleep) = ((long?)null, false);
        for (var at = Leader.Backpointer; at != BackpointerTable.None; at = search.Backpointers[at].Previous)
        {
            if (search.Backpointers[at] is not { Label: >= 0 } step)
                continue;
            var arc = graph.Triphones.ArcOfLabel(step.Label);
            end = arc.Word is not null && arc.To == graph.Utterances.Hub ? step.Frame : end;
            startsAsleep = arc.From < graph.Utterances.Hub;
        }

        return startsAsleep ? end : null;
    }

    private EndReason DescribeEnd()
    {
        var leader = endpointer.Leader;
        return (leader.Exists ? graph.ContextOf(leader, search.Backpointers) : EndpointContext.Speaking) switch
        {
            EndpointContext.Courtesy when leader.Score > MinCourtesyMargin => EndReason.Courtesy,
            EndpointContext.Unfinished or EndpointContext.Awake or EndpointContext.Speaking when Leader.Exists =>
                EndReason.Unfinished,
            _ => EndReason.Endpoint,
        };
    }

    /// <summary>A path that begins in the thick of talk starts behind.</summary>
    private void BeginPaths(float talk)
    {
        var score = leaveSilenceScore - MidTalkEntryCost * talk;
        search.Enter(graph.Triphones.Graph.Entry, score);
        if (graph.HasWakePhrase && (IsAlwaysAwake || search.Frame < AwakeUntil))
            search.Enter(graph.Triphones.HubEntry, score);
    }

    /// <summary>
    /// Makes the scores margins again, and prunes them. What the best has over the cap is taken from all, so that a new path can
    /// overtake a stale one. A dictation is held at the cap, however many pauses it pays for.
    /// </summary>
    private void Normalize(FillerFrame filler, float bestMargin)
    {
        var cappedMargin = IsDictating ? AdaptiveBeam.MaxMargin : Math.Min(bestMargin, AdaptiveBeam.MaxMargin);
        var excess = bestMargin == cappedMargin ? 0 : bestMargin - cappedMargin;
        beam.Update(filler, cappedMargin, search.Tokens.Length);
        search.ScoreOffset += excess;
        search.Prune(filler.Gain + excess, beam.Floor);
        search.Lattice!.Floor = cappedMargin - WordLattice.Beam;
    }

    /// <summary>
    /// Lets a whole command be followed by another, and pins the best so far in case that other speech follows.
    /// </summary>
    private void FollowCommandEnds()
    {
        var (whole, reentering) = graph.BestCommandEnds(search.Tokens);
        if (!isSpotting && reentering.Exists)
            search.Reenter(reentering, graph.Triphones.HubEntry, ReentryScore);

        whole = endpointer.Whole.Score > whole.Score ? endpointer.Whole : whole;
        if (whole.Score > ReentryScore && search.TotalScoreOf(whole) > search.PinnedScore)
            search.Pin(whole);
    }

    /// <summary>Whether the pinned command is past, and no path that could go on from it is left in contention.</summary>
    private bool IsOverrun()
    {
        if (search.Pinned is not { } pinned || search.Frame - search.Backpointers[pinned].Frame < MinOverrunFrames)
            return false;
        var leader = endpointer.Leader;
        return !leader.Exists
            || search.Backpointers.OriginOf(leader.Backpointer) >= search.Backpointers[pinned].Frame
            || (isSpotting && search.TotalScoreOf(leader) < search.PinnedScore - SpottingDrop);
    }

    private FirstPassResult TakePinned(EndReason ending)
    {
        var hypotheses = search.Pinned is { } pinned ? nBest.Around(search.Backpointers.Traceback(pinned)) : [];
        search.Unpin();
        return new FirstPassResult(ending, hypotheses);
    }
}
