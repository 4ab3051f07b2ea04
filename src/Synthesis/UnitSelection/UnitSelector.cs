using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Unit selection (Ling et al. 2007): preselection by Kullback-Leibler divergence, then a Viterbi search over target and
/// concatenation costs. To generate a phone is one more candidate, at a fixed cost, so it is chosen where no unit fits.
/// </summary>
internal sealed class UnitSelector(UnitModels models, UnitDatabase database)
{
    private const int Candidates = 24;

    /// <summary>Joins are most of the work, so they are tried only from so many of the best paths.</summary>
    private const int Survivors = 12;

    /// <summary>
    /// A unit from another context can have likely frames, and yet be heard as another word. So its divergence counts too.
    /// </summary>
    private const float DivergenceWeight = 0.4f;

    /// <summary>
    /// Of each frame of a generated phone, and of its joins. With an hour of speech, three phones in ten are generated.
    /// </summary>
    private const float GeneratedFrameCost = 10.5f, MixedJoinCost = 40, GeneratedJoinCost = 30;

    private readonly Inventory[] inventories = InventoriesOf(database.Units.ToLookup(unit => unit.Phone));
    private readonly KldTable spectrumDivergences = new(models.Spectrum), pitchDivergences = new(models.Pitch);

    /// <summary>For each phone its unit, or null if it is to be generated. A silence never is.</summary>
    public Candidate?[] Select(FullContextLabel[] phones)
    {
        List<SearchPath> paths = [];
        UnitTarget? before = null;
        foreach (var phone in phones)
        {
            var target = new UnitTarget(models, phone);
            var costed = new List<(Candidate? Candidate, float Cost)>();
            foreach (var (unit, divergence) in Preselect(phone))
            {
                var candidate = database.CandidateOf(unit);
                costed.Add((candidate, target.TargetCost(candidate) + DivergenceWeight * divergence));
            }

            if (models.Parametric is not null && phone.Phone != Phone.Silence)
                costed.Add((null, GeneratedFrameCost * target.Frames));
            var extended = costed.Select(one => BestPath(paths, before, target, one.Candidate, one.Cost));
            paths = [.. extended.OrderBy(path => path.Cost).Take(Survivors)];
            before = target;
        }

        var chosen = new Stack<Candidate?>();
        for (var path = paths[0]; path is not null; path = path.Backpointer)
            chosen.Push(path.Candidate);
        return [.. chosen];
    }

    /// <summary>A phone that was never recorded borrows the units of the one that shares most natural classes with it.</summary>
    private static Inventory[] InventoriesOf(ILookup<Phone, Unit> recorded) =>
    [
        .. from phone in Enum.GetValues<Phone>()
           let units = recorded.OrderBy(other => other.Key != phone)
               .MinBy(other => Phones.Classes.Count(set => (set >> (int)phone & 1) != (set >> (int)other.Key & 1)))!.ToArray()
           let states = Enumerable.Range(0, ClusteredStream.StatesPerPhone)
           select new Inventory(
               units,
               [.. states.Select(state => Array.ConvertAll(units, unit => unit.SpectrumLeaves[state]))],
               [.. states.Select(state => Array.ConvertAll(units, unit => unit.PitchLeaves[state]))]),
    ];

    /// <param name="earlier">The cheapest first.</param>
    private static SearchPath BestPath(
        List<SearchPath> earlier, UnitTarget? before, UnitTarget target, Candidate? next, float ownCost)
    {
        var (best, minCost) = (default(SearchPath), before is null ? 0 : float.PositiveInfinity);
        foreach (var path in earlier)
        {
            if (path.Cost >= minCost)
                break;
            var cost = path.Cost + (path.Candidate, next) switch
            {
                (null, null) => GeneratedJoinCost,
                ({ } last, { } following) => target.ConcatenationCost(before!, last, following),
                _ => MixedJoinCost,
            };
            if (cost < minCost)
                (best, minCost) = (path, cost);
        }

        return new SearchPath(next, minCost + ownCost, best);
    }

    /// <summary>The bound of eq. 11: each state's divergence counts for as long as the state is expected to last.</summary>
    private IEnumerable<(Unit Unit, float Divergence)> Preselect(FullContextLabel phone)
    {
        var (units, spectrumLeaves, pitchLeaves) = inventories[(int)phone.Phone];
        var divergences = new float[units.Length];
        var stateFrames = models.Durations.States.For(phone).Mean;
        for (var state = 0; state < ClusteredStream.StatesPerPhone; state++)
        {
            Add(spectrumDivergences.For(phone, state), spectrumLeaves[state], stateFrames[state]);
            Add(pitchDivergences.For(phone, state), pitchLeaves[state], stateFrames[state]);
        }

        var farthestFirst = new PriorityQueue<int, float>();
        for (var (i, limit) = (0, float.PositiveInfinity); i < divergences.Length; i++)
        {
            if (divergences[i] >= limit)
                continue;
            farthestFirst.Enqueue(i, -divergences[i]);
            if (farthestFirst.Count > Candidates)
                limit = divergences[farthestFirst.Dequeue()];
        }

        return farthestFirst.UnorderedItems.Select(item => (units[item.Element], -item.Priority));

        void Add((float[] Row, int FirstLeaf) table, int[] leaves, float frames)
        {
            var sums = divergences.AsSpan(0, leaves.Length);
            for (var i = 0; i < leaves.Length; i++)
                sums[i] += frames * table.Row[leaves[i] - table.FirstLeaf];
        }
    }

    /// <summary>The units of one phone, and for each state the leaves of them all side by side.</summary>
    private sealed record Inventory(Unit[] Units, int[][] SpectrumLeaves, int[][] PitchLeaves);

    private sealed record SearchPath(Candidate? Candidate, float Cost, SearchPath? Backpointer);
}
