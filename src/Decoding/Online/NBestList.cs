namespace Readback.Decoding;

/// <summary>
/// Reads the best hypotheses out of the word lattice. Each is the best path with another beginning: a word end of the lattice,
/// joined to the best path where that begins a word, with silence for any frames between.
/// </summary>
internal sealed class NBestList(CommandGraph graph, ViterbiSearch search, AcousticHistory history)
{
    private const int MaxHypotheses = 10;

    /// <summary>Many beginnings do not lead to the best path's end, and this bounds the time that is spent on those.</summary>
    private const int MaxTries = 10 * MaxHypotheses;

    /// <summary>The best path's own hypothesis, and then those with other commands, about the best first.</summary>
    public Hypothesis[] Around(List<Backpointer> path)
    {
        var best = Hypothesis.Of(graph, path);
        var others = Splices(path).OrderByDescending(splice => splice.Gain).Take(MaxTries)
            .Select(splice => Join(splice, path) with { Margin = best.Margin + splice.Gain })
            .Where(other => other.Commands.Any() && other.Commands.All(graph.Utterances.Holds))
            .Where(other => WakeWords(other) == WakeWords(best));
        return [.. others.Prepend(best).DistinctBy(Wording).Take(MaxHypotheses)];

        static int WakeWords(Hypothesis one) => one.Words.Count(word => word.Role == UtteranceRole.Wake);

        static string Wording(Hypothesis one) =>
            string.Join(',', one.Commands.Select(words => string.Join(' ', words.Select(word => Articles.Normalize(word.Text)))));
    }

    private IEnumerable<Splice> Splices(List<Backpointer> path)
    {
        for (var wordEnd = 1; wordEnd < path.Count; wordEnd++)
        {
            if (ArcOf(path[wordEnd])?.Word is null)
                continue;
            var pauseEnd = path.Skip(wordEnd).TakeWhile((step, i) => i == 0 || ArcOf(step) is not { IsSilence: false }).Last();
            var splices = SplicesAt(wordEnd, pauseEnd, path[0]).OrderByDescending(splice => splice.Gain);
            foreach (var splice in splices.DistinctBy(splice => splice.Words))
                yield return splice;
        }
    }

    /// <param name="join">Where the best path begins its next word, or ends.</param>
    /// <param name="origin">The best path's, which stands for a beginning with no words.</param>
    private IEnumerable<Splice> SplicesAt(int wordEnd, Backpointer join, Backpointer origin)
    {
        var (frame, silenceCost) = (join.Frame, 0f);
        foreach (var (backpointer, words) in search.Lattice!.NewestFirst())
        {
            var end = search.Backpointers[backpointer];
            if (end.Frame > join.Frame)
                continue;
            (silenceCost, frame) = (silenceCost + history.SpeechEvidenceIn(end.Frame, frame), end.Frame);
            if (silenceCost > WordLattice.Beam || frame < origin.Frame)
                break;
            if (end.Score - silenceCost - join.Score is var gain and > -WordLattice.Beam)
                yield return new Splice(end, words, wordEnd, (float)gain);
        }

        var withoutWords = origin.Score - history.SpeechEvidenceIn(origin.Frame, join.Frame) - join.Score;
        if (withoutWords > -WordLattice.Beam)
            yield return new Splice(origin, Words: 0, wordEnd, (float)withoutWords);
    }

    private Hypothesis Join(Splice splice, List<Backpointer> path) => Hypothesis.Of(graph,
    [
        .. search.Backpointers.Traceback(splice.End.Previous),
        splice.End,
        path[splice.WordEnd] with { Label = Backpointer.Splice },
        .. path[(splice.WordEnd + 1)..],
    ]);

    private PhoneArc? ArcOf(Backpointer step) => step.Label < 0 ? null : graph.Triphones.ArcOfLabel(step.Label);

    /// <summary>A beginning, to take the place of the best path up to one of that path's word ends.</summary>
    /// <param name="Gain">About how much better the result scores than the best path.</param>
    private readonly record struct Splice(Backpointer End, int Words, int WordEnd, float Gain);
}
