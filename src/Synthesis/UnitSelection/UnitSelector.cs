using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Unit selection (Ling et al. 2007): preselection by Kullback-Leibler divergence, then a Viterbi search over target and
/// concatenation costs. To generate a phone is one more candidate, at a fixed cost, so it is chosen where no unit fits.
/// </summary>
internal sealed class UnitSelector(UnitModels models, UnitDatabase database)
{
    private const int Candidates = 50;

    /// <summary>Joins are most of the work, so they are tried only between so many of the best paths and candidates.</summary>
    private const int Survivors = 14;

    /// <summary>
    /// Of each frame of a generated phone, and of its joins. With an hour of speech, three phones in ten are generated.
    /// </summary>
    private const float GeneratedFrameCost = 8, MixedJoinCost = 40, GeneratedJoinCost = 30;

    private readonly Unit[][] unitsByPhone = [.. Enum.GetValues<Phone>().Select(phone => UnitsFor(phone, database.Units))];
    private readonly KldTable spectrumDivergences = new(models.Spectrum), pitchDivergences = new(models.Pitch);

    /// <summary>For each phone its unit, or null if it is to be generated. A silence never is.</summary>
    public Candidate?[] Select(FullContextLabel[] phones)
    {
        List<SearchPath> paths = [];
        UnitTarget? before = null;
        foreach (var phone in phones)
        {
            var target = new UnitTarget(models, phone);
            var costed = Preselect(phone).Select(database.CandidateOf)
                .Select(one => (Candidate: (Candidate?)one, Cost: target.TargetCost(one)))
                .OrderBy(one => one.Cost).Take(2 * Survivors).ToList();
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
    private static Unit[] UnitsFor(Phone phone, Unit[] units)
    {
        var recorded = units.Select(unit => unit.Phone).Distinct().Order();
        var nearest = recorded.MinBy(other => Phones.Classes.Count(set => (set >> (int)phone & 1) != (set >> (int)other & 1)));
        return Array.FindAll(units, unit => unit.Phone == nearest);
    }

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
    private IEnumerable<Unit> Preselect(FullContextLabel phone)
    {
        var units = unitsByPhone[(int)phone.Phone];
        var divergences = new float[units.Length];
        var stateFrames = models.Durations.States.For(phone).Mean;
        for (var state = 0; state < ClusteredStream.StatesPerPhone; state++)
        {
            var (spectrum, firstSpectrum) = spectrumDivergences.For(phone, state);
            var (pitch, firstPitch) = pitchDivergences.For(phone, state);
            for (var i = 0; i < units.Length; i++)
            {
                var ofSpectrum = spectrum[units[i].SpectrumLeaves[state] - firstSpectrum];
                divergences[i] += stateFrames[state] * (ofSpectrum + pitch[units[i].PitchLeaves[state] - firstPitch]);
            }
        }

        return Enumerable.Range(0, units.Length).OrderBy(i => divergences[i]).Take(Candidates).Select(i => units[i]);
    }

    private sealed record SearchPath(Candidate? Candidate, float Cost, SearchPath? Backpointer);
}
