using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Finds the likeliest sequence of recorded phones: a short list for each by divergence, then dynamic programming.
/// </summary>
internal sealed class UnitSelector(UnitModels models, UnitInventory inventory)
{
    private const int Candidates = 50;

    private readonly Unit[][] unitsByPhone = [.. Enum.GetValues<Phone>().Select(phone => UnitsFor(phone, inventory.Units))];

    public Unit[] Select(PhoneContext[] phones)
    {
        List<Step> steps = [];
        UnitTarget? before = null;
        foreach (var phone in phones)
        {
            var target = new UnitTarget(models, inventory, phone);
            steps = [.. Preselect(phone).Select(unit => BestStep(steps, before, target, unit))];
            before = target;
        }

        var chosen = new Stack<Unit>();
        for (var step = steps.MinBy(step => step.Cost); step is not null; step = step.Before)
            chosen.Push(step.Unit);
        return [.. chosen];
    }

    /// <summary>A phone that was never recorded borrows the units of the one that shares most natural classes with it.</summary>
    private static Unit[] UnitsFor(Phone phone, Unit[] units)
    {
        var recorded = units.Select(unit => unit.Phone).Distinct().Order();
        var nearest = recorded.MinBy(other => Phones.Classes.Count(set => (set >> (int)phone & 1) != (set >> (int)other & 1)));
        return Array.FindAll(units, unit => unit.Phone == nearest);
    }

    private static Step BestStep(List<Step> earlier, UnitTarget? before, UnitTarget target, Unit unit)
    {
        var (best, least) = (default(Step), before is null ? 0 : float.PositiveInfinity);
        foreach (var step in earlier)
        {
            if (step.Cost < least && step.Cost + target.JoinCost(before!, step.Unit, unit) is var cost && cost < least)
                (best, least) = (step, cost);
        }

        return new Step(unit, least + target.TargetCost(unit), best);
    }

    /// <summary>The bound of eq. 11: each state's divergence counts for as long as the state is expected to last.</summary>
    private IEnumerable<Unit> Preselect(PhoneContext phone)
    {
        var units = unitsByPhone[(int)phone.Phone];
        var divergences = new float[units.Length];
        var stateFrames = models.Durations.States.For(phone).Mean;
        for (var state = 0; state < ClusteredModel.StatesPerPhone; state++)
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

    private sealed record Step(Unit Unit, float Cost, Step? Before);
}
