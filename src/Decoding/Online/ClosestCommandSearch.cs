namespace Readback.Decoding;

/// <summary>Decodes rejected speech again, with a wide adaptive beam and no filler model to prune it.</summary>
internal static class ClosestCommandSearch
{
    private const float MinBeam = 10, MaxBeam = 45;

    /// <summary>The beam narrows while there are more tokens than this, which bounds the time in a large grammar.</summary>
    private const int MaxActive = 1500;

    /// <summary>What a path pays for each frame of speech that it leaves out.</summary>
    private const float UnexplainedSpeechCost = 0.7f;

    /// <summary>A command that was not finished may be completed in this many frames after the speech.</summary>
    private const int CompletionFrames = 45;

    /// <summary>What any senone scores in those frames.</summary>
    private const float UnspokenScore = -0.1f;

    /// <summary>The command that is closest to some past speech, however far that is.</summary>
    public static Hypothesis? Find(CommandGraph graph, ViterbiSearch search, AcousticHistory history, long start, long end)
    {
        var (beam, floor, bestScore) = (MaxBeam, float.NegativeInfinity, float.NegativeInfinity);
        search.Reset(start);
        while (search.Frame < end + CompletionFrames)
        {
            var isSpoken = search.Frame < end;
            var (scorer, filler) = history.Replay(search.Frame, isSpoken ? float.MinValue : UnspokenScore);
            if (isSpoken)
                search.Enter(graph.Triphones.HubEntry, 0);
            search.GarbageScore = filler.Gain;

            // The offset keeps this out of the words' margins, which verification reads.
            var bonus = filler.IsSpeech ? UnexplainedSpeechCost : 0;
            floor = search.Advance(scorer, floor).Score - filler.Gain + bonus - beam;
            search.ScoreOffset -= bonus;
            search.Prune(filler.Gain - bonus, floor);
            beam = Math.Clamp(beam * (search.Tokens.Length > MaxActive ? 0.8f : 1.03f), MinBeam, MaxBeam);

            var best = graph.BestCommandEnds(search.Tokens).Best;
            if (best.Score > bestScore)
            {
                bestScore = best.Score;
                search.Pin(best);
            }
        }

        return search.Pinned is { } pinned
            ? Hypothesis.Of(graph, search.Backpointers.Traceback(pinned)) with { SpeechEnd = end }
            : null;
    }
}
