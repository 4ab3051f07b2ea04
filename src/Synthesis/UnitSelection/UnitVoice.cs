using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>The models that guide the choice of units.</summary>
/// <param name="Concatenation">The concatenation model: the step in the features from the phone before into this one.</param>
internal sealed record UnitModels(
    ClusteredStream Spectrum, ClusteredStream Pitch, DurationModel Durations, ClusteredStream Concatenation)
{
    /// <summary>They make the phones that no unit fits. A voice of version 1 has none.</summary>
    public ParametricModels? Parametric { get; init; }

    public static UnitModels Read(BinaryReader reader, int version)
    {
        var models = new UnitModels(
            ClusteredStream.Read(reader), ClusteredStream.Read(reader), DurationModel.Read(reader), ClusteredStream.Read(reader));
        if (version > 1)
            return models with { Parametric = ParametricModels.Read(reader, version: 2) };

        // Version 1 stored its two tables of divergences.
        for (var table = 0; table < 2; table++)
            _ = (reader.ReadArray<int>(), reader.ReadEach(BinaryArrays.ReadArray<float>));
        return models;
    }

    public void Write(BinaryWriter writer)
    {
        Spectrum.Write(writer);
        Pitch.Write(writer);
        Durations.Write(writer);
        Concatenation.Write(writer);
        Parametric?.Write(writer);
    }
}

/// <summary>A hybrid voice: it joins phones from its speaker's recordings, and generates those for which none fits.</summary>
internal sealed class UnitVoice(UnitModels models, UnitDatabase database) : Voice
{
    private const int LeadingSilenceFrames = 6;
    private const int States = ClusteredStream.StatesPerPhone;

    private readonly SpectralSmoother smoother = new(models.Spectrum);

    public static ModelFormat Format { get; } = new("UNIT", 2, "a voice");

    public UnitSelector Selector { get; } = new(models, database);

    internal override float MeanF0Hertz => field > 0 ? field : field = MeanF0Of(models.Pitch);

    public static UnitVoice Read(BinaryReader reader, int version) =>
        new(UnitModels.Read(reader, version), UnitDatabase.Read(reader, version));

    internal override PreparedPhrase Prepare(FullContextLabel[] phones)
    {
        var chosen = Selector.Select(phones);
        var opening = chosen[0]!.Unit;
        var silence = Math.Min(LeadingSilenceFrames, opening.Frames);
        chosen[0] = database.CandidateOf(opening with { FirstFrame = opening.EndFrame - silence, Frames = silence });

        var generator = models.Parametric is { } parametric ? new PhoneGenerator(parametric, phones, chosen) : null;
        int[] stateFrames =
        [
            .. Enumerable.Range(0, phones.Length * States)
                .Select(i => chosen[i / States] is { Unit: var unit } ? unit.StateFrames[i % States] : generator!.StateFrames[i]),
        ];
        var (joined, pitch) = UnitConcatenator.Concatenate([.. Stretches(chosen, generator)]);
        var samples = smoother.Smooth(joined, phones, chosen, stateFrames);
        return new PreparedPhrase(
            pitch,
            [silence, .. stateFrames.Chunk(States).Skip(1).Select(states => states.Sum())],
            (perturbation, random) =>
                perturbation.ChangesOnlyGain
                    ? Amplify(samples, perturbation.Gain)
                    : new LpPsola(samples, pitch, perturbation, random).Render());
    }

    internal override void Save(string path) => Format.Save(path, writer =>
    {
        models.Write(writer);
        database.Write(writer);
    });

    private static Memory<float>[] Amplify(float[] samples, float[] gains)
    {
        for (var i = 0; i < samples.Length; i++)
            samples[i] *= gains.At((double)i / PitchTrack.Shift);
        return [samples];
    }

    /// <summary>Units that follow one another in the recordings need no join, and neither do generated phones.</summary>
    private IEnumerable<Stretch> Stretches(Candidate?[] chosen, PhoneGenerator? generator)
    {
        for (int first = 0, end = 1; first < chosen.Length; end++)
        {
            if (end < chosen.Length && chosen[end - 1]?.Unit.EndFrame == chosen[end]?.Unit.FirstFrame)
                continue;
            yield return chosen[first] is null ? generator!.Generate(first, end) : database.StretchOf(chosen[first..end]!);
            first = end;
        }
    }
}
