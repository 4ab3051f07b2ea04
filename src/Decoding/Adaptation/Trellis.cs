using System.Runtime.InteropServices;

namespace Readback.Decoding;

/// <summary>How likely it is that a frame belongs to a senone.</summary>
internal readonly record struct Occupancy(int Senone, float Share);

/// <summary>What a graph makes of a recording.</summary>
/// <param name="States">The state of each frame on the best path.</param>
/// <param name="Occupancies">For each frame, over all the paths.</param>
/// <param name="Score">The best path's, in nats.</param>
internal sealed record GraphFit(int[] States, Occupancy[][] Occupancies, double Score);

/// <summary>The forward-backward algorithm on the paths of a graph that stay within a beam. Good for one recording.</summary>
internal sealed class Trellis(SearchGraph graph, float beam)
{
    private const float MinShare = 0.01f;

    private readonly List<Cell> cells = [];
    private readonly List<(int From, int To, float Probability)> steps = [];
    private readonly List<Range> frames = [];
    private readonly Dictionary<int, int> open = [];
    private readonly double minForward = Math.Exp(-beam);
    private double score;

    private Span<Cell> Cells => CollectionsMarshal.AsSpan(cells);

    /// <summary>Returns null if no path within the beam reaches a final state.</summary>
    public GraphFit? ForwardBackward(IEnumerable<ISenoneScorer> scorers, Func<int, bool> isFinal)
    {
        cells.Add(new Cell(graph.Entry) { Forward = 1, Best = 1 });
        foreach (var scorer in scorers)
            Advance(scorer);
        int[] ends = [.. frames.TakeLast(1).SelectMany(EmittingCellsIn).Where(i => isFinal(cells[i].State))];
        if (ends.Length == 0)
            return null;

        var total = ends.Sum(i => cells[i].Forward);
        foreach (var end in ends)
            Cells[end].Backward = 1 / total;
        for (var i = steps.Count - 1; i >= 0; i--)
        {
            var (from, to, probability) = steps[i];
            Cells[from].Backward += probability * cells[to].Likelihood * cells[to].Backward;
        }

        var best = ends.MaxBy(i => cells[i].Best);
        return new GraphFit(Traceback(best), [.. frames.Select(OccupanciesOf)], score + Math.Log(cells[best].Best));
    }

    private void Advance(ISenoneScorer scorer)
    {
        var first = cells.Count;
        open.Clear();
        foreach (var from in frames.Count == 0 ? [0] : EmittingCellsIn(frames[^1]).Where(i => cells[i].Forward > minForward))
            Leave(from);
        foreach (var cell in open.Values.Where(IsNonEmitting).ToList())
            Leave(cell);

        frames.Add(first..cells.Count);
        int[] sounds = [.. EmittingCellsIn(frames[^1])];
        var scale = sounds.Select(i => Math.Log(cells[i].Forward) + ScoreOf(i)).DefaultIfEmpty().Max();
        score += scale;
        foreach (var i in sounds)
        {
            ref var cell = ref Cells[i];
            cell.Likelihood = Math.Exp(ScoreOf(i) - scale);
            (cell.Forward, cell.Best) = (cell.Forward * cell.Likelihood, cell.Best * cell.Likelihood);
        }

        double ScoreOf(int cell) => scorer.Score(graph.States[cells[cell].State].Senone);
    }

    private void Leave(int from)
    {
        var state = graph.States[cells[from].State];
        if (!IsNonEmitting(from))
            Step(from, cells[from].State, state.SelfLoopScore);
        foreach (var arc in graph.Arcs.AsSpan(state.FirstArc..state.EndArc))
            Step(from, arc.To, arc.Score);
    }

    private void Step(int from, int state, float logProbability)
    {
        var (source, probability) = (cells[from], MathF.Exp(logProbability));
        if (source.Forward * probability < minForward / 100)
            return;
        if (open.TryAdd(state, cells.Count))
            cells.Add(new Cell(state));
        ref var target = ref Cells[open[state]];
        steps.Add((from, open[state], probability));
        target.Forward += source.Forward * probability;
        if (source.Best * probability >= target.Best)
            (target.Best, target.Before) = (source.Best * probability, from);
    }

    private bool IsNonEmitting(int cell) => graph.States[cells[cell].State].Senone == SearchState.NonEmitting;

    private IEnumerable<int> EmittingCellsIn(Range frame) =>
        Enumerable.Range(frame.Start.Value, frame.End.Value - frame.Start.Value).Where(i => !IsNonEmitting(i));

    private int[] Traceback(int last)
    {
        var states = new Stack<int>();
        for (var at = last; at > 0; at = cells[at].Before)
        {
            if (!IsNonEmitting(at))
                states.Push(cells[at].State);
        }

        return [.. states];
    }

    private Occupancy[] OccupanciesOf(Range frame) =>
    [
        .. EmittingCellsIn(frame)
            .AggregateBy(i => graph.States[cells[i].State].Senone, 0.0, (sum, i) => sum + cells[i].Forward * cells[i].Backward)
            .Where(senone => senone.Value > MinShare)
            .Select(senone => new Occupancy(senone.Key, (float)senone.Value)),
    ];

    /// <summary>One state at one frame. Its probabilities are scaled so that the frame's largest is 1.</summary>
    private record struct Cell(int State)
    {
        public double Forward { get; set; }

        public double Backward { get; set; }

        public double Likelihood { get; set; } = 1;

        /// <summary>The probability of the best single path to here, which came from <see cref="Before"/>.</summary>
        public double Best { get; set; }

        public int Before { get; set; }
    }
}
