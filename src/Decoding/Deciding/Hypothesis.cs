namespace Readback.Decoding;

/// <summary>One word of a path, with the evidence for it.</summary>
/// <param name="Margin">How much better the path scored over this word than the background did.</param>
/// <param name="Lead">By how much the path beat the closest one that had another word here.</param>
internal sealed record HeardWord(string Text, long Start, long End, int Phones, float Margin, float Lead);

/// <summary>A path through the grammar, as words.</summary>
/// <param name="Margin">How much better it scored in all than the background did.</param>
/// <param name="Shortfall">How far it was behind the best path, which had not reached the end of a command.</param>
internal sealed record Hypothesis(IReadOnlyList<HeardWord> Words, float Margin, float Shortfall)
{
    /// <summary>Paths with different words meet in the word after, or in the last pause; that is when a lead is known.</summary>
    public static Hypothesis Of(TriphoneGraph graph, List<Trace> path, float shortfall)
    {
        var words = new List<HeardWord>();
        var (start, phones) = (path[0], 0);
        foreach (var note in path.Skip(1))
        {
            var arc = graph.ArcOfLabel(note.Label);
            if (words.Count > 0)
                words[^1] = words[^1] with { Lead = Math.Min(words[^1].Lead, note.Lead) };
            phones++;
            if (arc.Word is not null)
                words.Add(
                    new HeardWord(
                        arc.Word, start.Frame, note.Frame, phones, (float)(note.Score - start.Score), Token.Unrivalled));
            if (arc.Word is not null || arc.IsSilence)
                (start, phones) = (note, 0);
        }

        return new Hypothesis(words, (float)(path[^1].Score - path[0].Score), shortfall);
    }
}
