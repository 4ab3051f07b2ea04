using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// How one speaker differs from what an acoustic model expects. It holds the speech that it was made from, and the first
/// recogniser that uses it with another model remakes it from that. Immutable, and safe to share between threads.
/// </summary>
public sealed class SpeakerProfile
{
    private static readonly ModelFormat Format = new("PROF", 2, "a speaker's profile");

    private readonly string name;
    private readonly uint fingerprint;
    private readonly Half[][] weightChanges;
    private readonly Half[][] meanChanges;
    private readonly ConditionalWeakTable<AcousticModel, Lazy<AcousticModel>> adapted = [];

    private SpeakerProfile(string name, uint fingerprint, Half[][] weightChanges, Half[][] meanChanges, byte[] speech) =>
        (this.name, this.fingerprint, this.weightChanges, this.meanChanges, Speech) =
            (name, fingerprint, weightChanges, meanChanges, speech);

    /// <summary>
    /// Whether it was made with an earlier release's model. It still works, with that model, but enrolling again would do better.
    /// </summary>
    public bool IsOutdated => fingerprint == AcousticModel.FirstReleaseFingerprint;

    /// <summary>What it was made from, packed, so that it can be made again for another model. Empty in version 1.</summary>
    internal byte[] Speech { get; }

    /// <summary>Opens a profile that <see cref="Save"/> or <c>readback adapt</c> wrote.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, is not a profile, or is damaged.</exception>
    public static SpeakerProfile Load(string path) => Format.Load(path, (reader, version) => new SpeakerProfile(
        path,
        reader.ReadUInt32(),
        reader.ReadEach(BinaryArrays.ReadArray<Half>),
        reader.ReadEach(BinaryArrays.ReadArray<Half>),
        version > 1 ? reader.ReadArray<byte>() : []));

    /// <summary>Writes it to a file, which is replaced only once all of it is written.</summary>
    /// <exception cref="ReadbackException">The file cannot be written.</exception>
    public void Save(string path) => Format.Save(path, writer =>
    {
        writer.Write(fingerprint);
        writer.WriteEach(weightChanges, writer.WriteArray);
        writer.WriteEach(meanChanges, writer.WriteArray);
        writer.WriteArray(Speech);
    });

    internal static bool IsProfile(string path) => Format.IsFormatOf(path);

    /// <summary>What it takes to turn a model into one that was adapted from it.</summary>
    internal static SpeakerProfile Between(AcousticModel general, AcousticModel personal, byte[] speech)
    {
        return new SpeakerProfile(
            "profile",
            general.Fingerprint,
            [.. WeightsOf(personal).Zip(WeightsOf(general), Difference)],
            [.. personal.Mixtures.Select(MeansOf).Zip(general.Mixtures.Select(MeansOf), Difference)],
            speech);

        static float[][] WeightsOf(AcousticModel model) => model.FrontEnd.Network.CopySpeakerDependent().Arrays;

        static Half[] Difference(float[] after, float[] before) =>
            after.SequenceEqual(before) ? [] : [.. after.Zip(before, (a, b) => (Half)(a - b))];
    }

    /// <summary>The adapted model, made once however many recognisers use it.</summary>
    /// <param name="general">Null for a built-in one.</param>
    internal AcousticModel Adapt(AcousticModel? general, ILogger? logger) => adapted.GetValue(
        general ?? (IsOutdated ? AcousticModel.FirstRelease : AcousticModel.English),
        model => new(() => For(model, logger).Apply(model))).Value;

    private SpeakerProfile For(AcousticModel model, ILogger? logger) =>
        model.Fingerprint == fingerprint ? this
        : Speech.Length > 0 ? new ProfileRemaker(name, logger).Remake(Speech, model)
        : throw new ReadbackException(
            $"{name}: this profile was made with another acoustic model, and holds no speech; enrol again");

    private AcousticModel Apply(AcousticModel model)
    {
        var weights = model.FrontEnd.Network.CopySpeakerDependent();
        foreach (var (values, changes) in weights.Arrays.Zip(weightChanges))
            Sum(values, changes).CopyTo(values, 0);
        return model.With(model.FrontEnd.Network.With(weights), [.. model.Mixtures.Zip(meanChanges, Moved)]);
    }

    private static float[] MeansOf(GaussianMixture mixture) => [.. mixture.Components.SelectMany(component => component.Mean)];

    private static float[] Sum(float[] values, Half[] changes) =>
        changes.Length == 0 ? values : [.. values.Zip(changes, (value, change) => value + (float)change)];

    private static GaussianMixture Moved(GaussianMixture mixture, Half[] changes)
    {
        if (changes.Length == 0)
            return mixture;
        var means = Sum(MeansOf(mixture), changes).Chunk(mixture.Components[0].Mean.Length);
        return new GaussianMixture([.. mixture.Components.Zip(means, (component, mean) => component with { Mean = mean })]);
    }
}
