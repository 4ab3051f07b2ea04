using System.IO.Compression;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>The models that guide the choice of units.</summary>
/// <param name="Joins">The concatenation model: the step in the features from the phone before into this one.</param>
internal sealed record UnitModels(
    ClusteredModel Spectrum,
    ClusteredModel Pitch,
    DurationModel Durations,
    ClusteredModel Joins,
    DivergenceTable SpectrumDivergences,
    DivergenceTable PitchDivergences);

/// <summary>A voice that speaks by joining phones from its speaker's recordings.</summary>
internal sealed class UnitVoice(UnitModels models, UnitInventory inventory) : Voice
{
    private const int RunUpFrames = 6;

    private readonly UnitSmoother smoother = new(models.Spectrum, inventory);

    /// <summary>Recordings hardly compress, and unpacking them would take most of the time of opening a voice.</summary>
    public static ModelFormat Format { get; } = new("UNIT", 1, "a voice") { Compression = CompressionLevel.NoCompression };

    public UnitSelector Selector { get; } = new(models, inventory);

    internal override float UsualHertz => UsualHertzOf(models.Pitch);

    public static UnitVoice Read(BinaryReader reader) => new(
        new UnitModels(
            ClusteredModel.Read(reader),
            ClusteredModel.Read(reader),
            DurationModel.Read(reader),
            ClusteredModel.Read(reader),
            DivergenceTable.Read(reader),
            DivergenceTable.Read(reader)),
        UnitInventory.Read(reader));

    internal override Rendition Prepare(PhoneContext[] phones)
    {
        var units = Selector.Select(phones);
        var runUp = Math.Min(RunUpFrames, units[0].Frames);
        units[0] = units[0] with { FirstFrame = units[0].EndFrame - runUp, Frames = runUp };
        var (joined, pitch) = UnitJoiner.Join(inventory, units);
        var samples = smoother.Smooth(joined, phones, units);
        return new Rendition(
            pitch,
            [.. units.Select(unit => unit.Frames)],
            (changes, random) =>
                changes.ChangesOnlyGain
                    ? Amplify(samples, changes.Gain)
                    : new ResidualEditor(samples, pitch, changes, random).Render());
    }

    internal override void Save(string path) => Format.Save(path, writer =>
    {
        models.Spectrum.Write(writer);
        models.Pitch.Write(writer);
        models.Durations.Write(writer);
        models.Joins.Write(writer);
        models.SpectrumDivergences.Write(writer);
        models.PitchDivergences.Write(writer);
        inventory.Write(writer);
    });

    private static Memory<float>[] Amplify(float[] samples, float[] gains)
    {
        for (var i = 0; i < samples.Length; i++)
            samples[i] *= gains.At((double)i / PitchTrack.Shift);
        return [samples];
    }
}
