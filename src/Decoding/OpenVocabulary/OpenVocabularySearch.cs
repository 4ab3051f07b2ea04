namespace Readback.Decoding;

/// <summary>A word that the open vocabulary hears, from one frame up to another.</summary>
internal readonly record struct OpenWord(string Text, long Start, long End);

/// <summary>The words that fit some frames best.</summary>
/// <param name="AcousticScore">What their sounds scored.</param>
/// <param name="LogProbability">What their unigram probabilities come to, unscaled.</param>
internal sealed record OpenReading(List<OpenWord> Words, float AcousticScore, float LogProbability);

/// <summary>
/// Decodes a stretch of the history with the open vocabulary, or as one given word, on equal terms. The first pass's boundaries
/// are only its opinion, so either may begin and end a few frames off.
/// </summary>
internal sealed class OpenVocabularySearch(LexicalTree tree, AcousticHistory history) : ISenoneScorer
{
    public const int SlackFrames = 3;

    private const float MaxBeam = 8;

    /// <summary>
    /// The beam narrows past this many paths, as in noise, where all words sound alike and a rival tells little.
    /// </summary>
    private const int MaxActive = 160;
    private const float BeamNarrowing = 0.9f, BeamWidening = 1.05f;

    /// <summary>What a frame of slack scores if a reading leaves it out: about what a true word's frames do.</summary>
    private const float OutsideScore = -0.8f;

    private readonly float[] setScores = new float[tree.SenoneSets.Length];
    private long frame;

    public OpenReading Decode(long start, long end)
    {
        var search = tree.Rent();
        var (first, last) = (start - SlackFrames, end + SlackFrames);
        var (beam, floor, bestExit) = (MaxBeam, float.NegativeInfinity, float.NegativeInfinity);
        search.Reset(first);
        for (frame = first; frame < last; frame++)
        {
            if (frame == first || frame % history.FramesPerRow == 0)
                Array.Fill(setScores, float.NaN);
            floor = search.Advance(this, EntryScore(start), floor).Score - beam;
            search.Prune(0, floor);
            beam = Math.Min(MaxBeam, beam * (search.Tokens.Length > MaxActive ? BeamNarrowing : BeamWidening));
            var best = float.IsFinite(ExitScore(end)) ? BestWordEnd(search) : Token.None;
            if (best.Score + ExitScore(end) > bestExit)
            {
                bestExit = best.Score + ExitScore(end);
                search.Pin(best);
            }
        }

        var reading = search.Pinned is { } pinned ? ReadingOf(search.Backpointers.Traceback(pinned), bestExit, start, end) : null;
        tree.Return(search);
        return reading ?? new OpenReading([], OutsideScore * (last - first), 0);
    }

    float ISenoneScorer.Score(int senone)
    {
        ref var score = ref setScores[senone];
        return float.IsNaN(score) ? score = BestOf(tree.SenoneSets[senone]) - tree.SetCosts[senone] : score;
    }

    private float BestOf(int[] set)
    {
        var deficits = history.DeficitsAt(frame);
        int least = byte.MaxValue;
        foreach (var senone in set)
        {
            // Without a branch, which could not be predicted.
            var gap = deficits[senone] - least;
            least += gap & (gap >> 31);
        }

        return -least / AcousticHistory.CodesPerNat;
    }

    /// <summary>For a reading that begins with the present frame.</summary>
    private float EntryScore(long start) =>
        frame <= start + SlackFrames ? OutsideScore * (frame - start + SlackFrames) : float.NegativeInfinity;

    /// <summary>For a reading that ends with the present frame.</summary>
    private float ExitScore(long end) =>
        frame + 1 >= end - SlackFrames ? OutsideScore * (end + SlackFrames - frame - 1) : float.NegativeInfinity;

    private Token BestWordEnd(ViterbiSearch search)
    {
        var best = Token.None;
        foreach (ref readonly var token in search.Tokens)
            best = token.Score > best.Score && tree.Graph.States[token.State].Label != SearchState.NoLabel ? token : best;
        return best;
    }

    private OpenReading ReadingOf(List<Backpointer> path, float score, long start, long end)
    {
        var (words, logProbability) = (new List<OpenWord>(), 0f);
        for (var i = 1; i < path.Count; i++)
        {
            if (path[i].Label == LexicalTree.SilenceLabel)
                continue;
            var (from, to) = (Math.Clamp(path[i - 1].Frame, start, end), Math.Clamp(path[i].Frame, start, end));
            words.Add(new OpenWord(tree.Vocabulary.Words[path[i].Label], from, to));
            logProbability += tree.Vocabulary.LogProbabilities[path[i].Label];
        }

        return new OpenReading(words, score - LexicalTree.LanguageModelScale * logProbability, logProbability);
    }
}
