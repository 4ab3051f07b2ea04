using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Lines a transcript up with its recording, by the recogniser's own search. It also finds pauses and pronunciations.
/// </summary>
internal sealed class ForcedAligner(SenoneTree tree)
{
    private static readonly float[] Beams = [25, 120];

    private readonly float[] selfLoops =
    [
        .. Enumerable.Range(0, tree.Senones).Select(senone => senone == SenoneTree.Silence ? 0.9f : 0.6f),
    ];

    /// <summary>Returns null if no path within the widest beam reaches the end of the transcript.</summary>
    public Alignment? Align(PhoneGraph transcript, IEnumerable<ISenoneScorer> frames)
    {
        var graph = new TriphoneGraph(transcript, tree, selfLoops, forAlignment: true);
        return Beams.Select(beam => Search(graph, frames, beam)).FirstOrDefault(alignment => alignment is not null);
    }

    private static Alignment ToAlignment(TriphoneGraph graph, List<Backpointer> path)
    {
        var phones = new List<AlignedPhone>();
        for (var i = 1; i < path.Count; i++)
        {
            var arc = graph.ArcOfLabel(path[i].Label);
            var frames = (int)(path[i].Frame - path[i - 1].Frame);
            var state = TriphoneGraph.StateInPhone(path[i].Label);
            if (state == 0)
                phones.Add(new AlignedPhone(arc.Phoneme, arc.Position, frames, 0, 0));
            else
                phones[^1] = state == 1 ? phones[^1] with { Second = frames } : phones[^1] with { Third = frames };
        }

        return new Alignment([.. phones]);
    }

    private static Alignment? Search(TriphoneGraph graph, IEnumerable<ISenoneScorer> frames, float beam)
    {
        var search = new ViterbiSearch(graph.Graph);
        foreach (var scorer in frames)
            search.Prune(search.Advance(scorer, search.Frame == 0 ? 0 : float.NegativeInfinity, -beam).Score, -beam);

        var finished = search.Tokens.ToArray().Where(token => graph.IsFinal(token.State)).ToList();
        return finished.Count == 0 ? null : ToAlignment(graph, search.PathOf(finished.MaxBy(token => token.Score)));
    }
}
