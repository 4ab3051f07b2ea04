namespace Readback.Decoding;

/// <summary>One word of a path, with the evidence for it.</summary>
/// <param name="Margin">How much better the path scored over this word than the background did.</param>
/// <param name="Lead">By how much the path beat the closest one that had another word here.</param>
internal sealed record WordHypothesis(string Text, long Start, long End, int Phones, float Margin, float Lead);

/// <summary>A path through the grammar, as words.</summary>
/// <param name="Margin">How much better it scored in all than the background did.</param>
/// <param name="Shortfall">How far it was behind the best path, which had not reached the end of a command.</param>
internal sealed record Hypothesis(IReadOnlyList<WordHypothesis> Words, float Margin, float Shortfall)
{
    /// <summary>Paths with different words meet in the word after, or in the last pause; that is when a lead is known.</summary>
    public static Hypothesis Of(TriphoneGraph graph, List<Backpointer> path, float shortfall)
    {
        var words = new List<WordHypothesis>();
        var (start, phones) = (path[0], 0);
        foreach (var backpointer in path.Skip(1))
        {
            var arc = graph.ArcOfLabel(backpointer.Label);
            if (words.Count > 0)
                words[^1] = words[^1] with { Lead = Math.Min(words[^1].Lead, backpointer.Lead) };
            phones++;
            if (arc.Word is not null)
                words.Add(
                    new WordHypothesis(
                        arc.Word, start.Frame, backpointer.Frame, phones, (float)(backpointer.Score - start.Score), Token.NoCompetitor));
            if (arc.Word is not null || arc.IsSilence)
                (start, phones) = (backpointer, 0);
        }

        return new Hypothesis(words, (float)(path[^1].Score - path[0].Score), shortfall);
    }
}
