using System.IO.Hashing;
using System.Runtime.InteropServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What speech sounds like. An English one is built in. Immutable, and safe to share between threads.</summary>
public sealed class AcousticModel
{
    /// <summary>That of <see cref="FirstRelease"/>, which can so be asked for without being loaded.</summary>
    internal const uint FirstReleaseFingerprint = 92693920;

    private static readonly ModelFormat Format = new("HEAR", 4, "an acoustic model");
    private static readonly Lazy<AcousticModel> Embedded = new(() => Format.LoadEmbedded("english.model", Read));
    private static readonly Lazy<AcousticModel> EmbeddedFirst = new(() => Format.LoadEmbedded("english-1.model", Read));

    internal AcousticModel(
        SenoneTree tree, SenoneBigram bigram, FrontEndModel frontEnd, GaussianMixture[] mixtures, VerificationModel? verification)
    {
        OwnVerification = verification;
        Tree = tree;
        Bigram = bigram;
        FrontEnd = frontEnd;
        Mixtures = mixtures;
    }

    internal static AcousticModel English => Embedded.Value;

    /// <summary>The model that profiles of version 1 were made with.</summary>
    internal static AcousticModel FirstRelease => EmbeddedFirst.Value;

    internal SenoneTree Tree { get; }

    internal SenoneBigram Bigram { get; }

    internal FrontEndModel FrontEnd { get; }

    internal GaussianMixture[] Mixtures { get; }

    /// <summary>The bigram as a graph, to find the senones of speech whose words are not known.</summary>
    internal SearchGraph Filler => field ??= SearchGraph.Filler(Bigram);

    /// <summary>A model that has none of its own, as those before version 4, takes the built-in model's.</summary>
    internal VerificationModel Verification => OwnVerification ?? English.OwnVerification!;

    /// <summary>Null if it has not been trained for the remote mode.</summary>
    internal RemoteModel? Remote { get; private init; }

    /// <summary>What a local recogniser runs.</summary>
    internal FrontEndModel LocalFrontEnd =>
        FrontEnd with { Network = FrontEnd.Network with { IsCoarse = true }, Gate = Remote?.Gate };

    /// <summary>What a remote client runs.</summary>
    internal FrontEndModel ClientFrontEnd => FrontEnd with { Network = RequireRemote().Gate };

    /// <summary>The open vocabulary in this model's senones.</summary>
    internal LexicalTree OpenVocabulary => Verification.TreeFor(Tree);

    /// <summary>Tells this model from others, for what only makes sense with one of them.</summary>
    internal uint Fingerprint =>
        Crc32.HashToUInt32(
            MemoryMarshal.AsBytes<float>([.. FrontEnd.Network.Blocks[0].Memory, .. Mixtures[^1].Components[0].Mean]));

    private VerificationModel? OwnVerification { get; }

    /// <summary>Opens a model that <c>readback train model</c> wrote.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, is not a model, or is damaged.</exception>
    public static AcousticModel Load(string path) => Format.Load(path, Read);

    internal RemoteModel RequireRemote() => Remote ?? throw new ReadbackException(
        "the acoustic model has no networks for the remote mode; use the built-in model, or train this one again");

    internal AcousticModel With(VerificationModel other) => new(Tree, Bigram, FrontEnd, Mixtures, other) { Remote = Remote };

    internal AcousticModel With(RemoteModel? remote) =>
        new(Tree, Bigram, FrontEnd, Mixtures, OwnVerification) { Remote = remote };

    /// <summary>The same model, adapted to a speaker.</summary>
    internal AcousticModel With(CausalNetwork network, GaussianMixture[] mixtures) =>
        new(Tree, Bigram, FrontEnd with { Network = network }, mixtures, OwnVerification) { Remote = Remote };

    internal void Save(string path) => Format.Save(path, writer =>
    {
        Tree.Write(writer);
        Bigram.Write(writer);
        FrontEnd.Write(writer);
        writer.WriteEach(Mixtures, mixture => mixture.Write(writer));
        writer.Write(OwnVerification is not null);
        OwnVerification?.Write(writer);
        writer.Write(Remote is not null);
        Remote?.Write(writer);
    });

    /// <summary>Versions 2 and 3 have verifiers of evidence that is no longer measured. That of 2 ends the file.</summary>
    private static AcousticModel Read(BinaryReader reader, int version) => new(
        SenoneTree.Read(reader),
        SenoneBigram.Read(reader),
        FrontEndModel.Read(reader, version),
        reader.ReadEach(GaussianMixture.Read),
        version > 2 && reader.ReadBoolean() ? VerificationModel.Read(reader, version) : null)
    {
        Remote = version > 2 && reader.ReadBoolean() ? RemoteModel.Read(reader) : null,
    };
}
