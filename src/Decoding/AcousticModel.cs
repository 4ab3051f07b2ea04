using System.IO.Hashing;
using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What speech sounds like. An English one is built in. Immutable, and safe to share between threads.</summary>
public sealed class AcousticModel
{
    private static readonly ModelFormat Format = new("HEAR", 1, "an acoustic model");
    private static readonly Lazy<AcousticModel> Embedded = new(() => Format.LoadEmbedded("english.model", Read));

    internal AcousticModel(SenoneTree tree, SenoneBigram bigram, FrontEndModel frontEnd, GaussianMixture[] mixtures)
    {
        Tree = tree;
        Bigram = bigram;
        FrontEnd = frontEnd;
        Mixtures = mixtures;
        Background = SearchGraph.Background(bigram);
    }

    internal static AcousticModel English => Embedded.Value;

    internal SenoneTree Tree { get; }

    internal SenoneBigram Bigram { get; }

    internal FrontEndModel FrontEnd { get; }

    internal GaussianMixture[] Mixtures { get; }

    internal SearchGraph Background { get; }

    /// <summary>Tells this model from others, for what only makes sense with one of them.</summary>
    internal uint Fingerprint =>
        Crc32.HashToUInt32(
            MemoryMarshal.AsBytes<float>([.. FrontEnd.Network.Blocks[0].Memory, .. Mixtures[^1].Components[0].Mean]));

    /// <summary>Opens a model that <c>readback train model</c> wrote.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, is not a model, or is damaged.</exception>
    public static AcousticModel Load(string path) => Format.Load(path, Read);

    internal void Save(string path) => Format.Save(path, writer =>
    {
        Tree.Write(writer);
        Bigram.Write(writer);
        FrontEnd.Write(writer);
        writer.WriteEach(Mixtures, mixture => mixture.Write(writer));
    });

    private static AcousticModel Read(BinaryReader reader) => new(
        SenoneTree.Read(reader), SenoneBigram.Read(reader), FrontEndModel.Read(reader), reader.ReadEach(GaussianMixture.Read));
}
