using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Unit selection (Ling et al. 2007): preselection by Kullback-Leibler divergence, then a Viterbi search over target and
/// concatenation costs.
/// </summary>
internal sealed class UnitSelector(UnitModels models, UnitDatabase database)
{
    private const int Candidates = 50;

    private readonly Unit[][] unitsByPhone = [.. Enum.GetValues<Phone>().Select(phone => UnitsFor(phone, database.Units))];

    public Unit[] Select(FullContextLabel[] phones)
    {
        List<SearchPath> paths = [];
        UnitTarget? before = null;
        foreach (var phone in phones)
        {
            var target = new UnitTarget(models, database, phone);
            paths = [.. Preselect(phone).Select(unit => BestPath(paths, before, target, unit))];
            before = target;
        }

        var chosen = new Stack<Unit>();
        for (var path = paths.MinBy(path => path.Cost); path is not null; path = path.Backpointer)
            chosen.Push(path.Unit);
        return [.. chosen];
    }

    /// <summary>A phone that was never recorded borrows the units of the one that shares most natural classes with it.</summary>
    private static Unit[] UnitsFor(Phone phone, Unit[] units)
    {
        var recorded = units.Select(unit => unit.Phone).Distinct().Order();
        var nearest = recorded.MinBy(other => Phones.Classes.Count(set => (set >> (int)phone & 1) != (set >> (int)other & 1)));
        return Array.FindAll(units, unit => unit.Phone == nearest);
    }

    private static SearchPath BestPath(List<SearchPath> earlier, UnitTarget? before, UnitTarget target, Unit unit)
    {
        var (best, minCost) = (default(SearchPath), before is null ? 0 : float.PositiveInfinity);
        foreach (var path in earlier)
        {
            if (path.Cost < minCost
                && path.Cost + target.ConcatenationCost(before!, path.Unit, unit) is var cost && cost < minCost)
                (best, minCost) = (path, cost);
        }

        return new SearchPath(unit, minCost + target.TargetCost(unit), best);
    }

    /// <summary>The bound of eq. 11: each state's divergence counts for as long as the state is expected to last.</summary>
    private IEnumerable<Unit> Preselect(FullContextLabel phone)
    {
        var units = unitsByPhone[(int)phone.Phone];
        var divergences = new float[units.Length];
        var stateFrames = models.Durations.States.For(phone).Mean;
        for (var state = 0; state < ClusteredStream.StatesPerPhone; state++)
        {
            var (spectrum, pitch) =
                (models.Spectrum.Tree.LeafOf(state, phone.Features), models.Pitch.Tree.LeafOf(state, phone.Features));
            for (var i = 0; i < units.Length; i++)
            {
                divergences[i] += stateFrames[state]
                    * (models.SpectrumDivergences.Between(spectrum, units[i].SpectrumLeaves[state])
                    + models.PitchDivergences.Between(pitch, units[i].PitchLeaves[state]));
            }
        }

        return Enumerable.Range(0, units.Length).OrderBy(i => divergences[i]).Take(Candidates).Select(i => units[i]);
    }

    private sealed record SearchPath(Unit Unit, float Cost, SearchPath? Backpointer);
}
