using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>How one speaker differs from what an acoustic model expects. Immutable, and safe to share between threads.</summary>
public sealed class SpeakerProfile
{
    private static readonly ModelFormat Format = new("PROF", 1, "a speaker's profile");

    private readonly string name;
    private readonly uint fingerprint;
    private readonly Half[][] weightChanges;
    private readonly Half[][] meanChanges;
    private readonly ConditionalWeakTable<AcousticModel, AcousticModel> adapted = [];

    private SpeakerProfile(string name, uint fingerprint, Half[][] weightChanges, Half[][] meanChanges) =>
        (this.name, this.fingerprint, this.weightChanges, this.meanChanges) = (name, fingerprint, weightChanges, meanChanges);

    /// <summary>Opens a profile that <c>readback adapt</c> wrote.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, is not a profile, or is damaged.</exception>
    public static SpeakerProfile Load(string path) => Format.Load(path, reader => new SpeakerProfile(
        path, reader.ReadUInt32(), reader.ReadEach(BinaryArrays.ReadArray<Half>), reader.ReadEach(BinaryArrays.ReadArray<Half>)));

    /// <summary>What it takes to turn a model into one that was adapted from it.</summary>
    internal static SpeakerProfile Between(AcousticModel general, AcousticModel personal)
    {
        return new SpeakerProfile(
            "profile",
            general.Fingerprint,
            [.. personal.FrontEnd.Network.PersonalWeights().Zip(general.FrontEnd.Network.PersonalWeights(), Difference)],
            [.. personal.Mixtures.Select(MeansOf).Zip(general.Mixtures.Select(MeansOf), Difference)]);

        static Half[] Difference(float[] after, float[] before) =>
            after.SequenceEqual(before) ? [] : [.. after.Zip(before, (a, b) => (Half)(a - b))];
    }

    internal void Save(string path) => Format.Save(path, writer =>
    {
        writer.Write(fingerprint);
        writer.WriteEach(weightChanges, writer.WriteArray);
        writer.WriteEach(meanChanges, writer.WriteArray);
    });

    /// <summary>The adapted model, made once however many recognisers use it.</summary>
    internal AcousticModel Adapt(AcousticModel model) => adapted.GetValue(model, _ =>
    {
        if (model.Fingerprint != fingerprint)
            throw new ReadbackException($"{name}: this profile was made with another acoustic model");
        var network = model.FrontEnd.Network.With([.. model.FrontEnd.Network.PersonalWeights().Zip(weightChanges, Sum)]);
        return new AcousticModel(
            model.Tree, model.Bigram, model.FrontEnd with { Network = network }, [.. model.Mixtures.Zip(meanChanges, Moved)]);
    });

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
