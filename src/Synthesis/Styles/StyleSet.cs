using System.IO.Hashing;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>A model of each stressed style, and the classifier that tells the styles apart.</summary>
/// <param name="Models">In the order of <see cref="Stressed"/>.</param>
internal sealed record StyleSet(StyleModel[] Models, StressClassifier Classifier)
{
    private static readonly ModelFormat Format = new("STYL", 1, "a set of styles");
    private static readonly Lazy<StyleSet> Embedded = new(() => Format.LoadEmbedded("stress.styles", Read));

    public static SpeakingStyle[] Stressed { get; } = [SpeakingStyle.Loud, SpeakingStyle.Lombard, SpeakingStyle.Angry];

    public static StyleSet Learned => Embedded.Value;

    /// <summary>Changes whenever a style does.</summary>
    public uint Fingerprint
    {
        get
        {
            using var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            writer.WriteEach(Models, model => model.Write(writer));
            return Crc32.HashToUInt32(bytes.ToArray());
        }
    }

    public StyleModel this[SpeakingStyle style] => Models[Array.IndexOf(Stressed, style)];

    public static StyleSet Load(string path) => Format.Load(path, Read);

    public void Save(string path) => Format.Save(path, writer =>
    {
        writer.WriteEach(Models, model => model.Write(writer));
        Classifier.Write(writer);
    });

    private static StyleSet Read(BinaryReader reader) => new(reader.ReadEach(StyleModel.Read), StressClassifier.Read(reader));
}
