using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The confidence model for one scorer. Class 0 of each classifier is that all is well.</summary>
/// <param name="Ranker">Which hypothesis of an n-best list was said, given that one was.</param>
/// <param name="Faults">
/// For each word, the log-odds that something is wrong there, against nothing being wrong anywhere. So class 0 is that the list
/// holds what was said. A word has an output for each <see cref="Fault"/>.
/// </param>
internal sealed record ConfidenceModel(Classifier Ranker, Classifier Faults)
{
    /// <summary>It ranks by score alone, and knows nothing else.</summary>
    public static ConfidenceModel Untrained { get; } =
        new(Classifier.Identity(1), Classifier.Zero(FaultPosteriors.Kinds.Length));

    /// <summary>For a rescorer: it passes on the odds that were reached without one.</summary>
    public static ConfidenceModel Indifferent { get; } =
        new(Classifier.Identity(1), Classifier.Identity(FaultPosteriors.Kinds.Length));

    public static ConfidenceModel Read(BinaryReader reader) => new(Classifier.Read(reader), Classifier.Read(reader));

    public void Write(BinaryWriter writer)
    {
        Ranker.Write(writer);
        Faults.Write(writer);
    }
}

/// <summary>What <c>readback train verifier</c> fits to an acoustic model. Immutable.</summary>
/// <param name="byScorer">In the order of <see cref="Scorer"/>, and then the one for a server's network, if there is one.</param>
/// <param name="rescored">Weighs a rescorer's opinion against that of any of those.</param>
internal sealed class VerificationModel(OpenVocabulary vocabulary, ConfidenceModel[] byScorer, ConfidenceModel rescored)
{
    private readonly ConditionalWeakTable<SenoneTree, Lazy<LexicalTree>> trees = [];

    public OpenVocabulary Vocabulary => vocabulary;

    public ConfidenceModel Rescored => rescored;

    public Competitors Competitors { get; } = new(vocabulary);

    public static VerificationModel Untrained(OpenVocabulary vocabulary) =>
        new(vocabulary, [.. Enum.GetValues<Scorer>().Select(_ => ConfidenceModel.Untrained)], ConfidenceModel.Indifferent);

    /// <summary>Returns null for one of version 3, which is read only to find what follows it.</summary>
    public static VerificationModel? Read(BinaryReader reader, int version)
    {
        var vocabulary = OpenVocabulary.Read(reader);
        if (version > 3)
            return new VerificationModel(vocabulary, reader.ReadEach(ConfidenceModel.Read), ConfidenceModel.Read(reader));
        reader.ReadEach(item => (ReadOldClassifier(item), ReadOldClassifier(item)));
        return null;

        static object ReadOldClassifier(BinaryReader item) =>
            (item.ReadArray<float>(), item.ReadEach(BinaryArrays.ReadArray<float>), item.ReadArray<float>());
    }

    public ConfidenceModel For(RecognizerOptions options) =>
        options.DecoderOptions == DecoderOptions.Server ? byScorer[^1] : byScorer[(int)options.Scorer];

    public VerificationModel With(ConfidenceModel other) => new(vocabulary, byScorer, other);

    /// <summary>Built once for each set of tied states.</summary>
    public LexicalTree TreeFor(SenoneTree senones) =>
        trees.GetValue(senones, _ => new Lazy<LexicalTree>(() => new LexicalTree(vocabulary, senones))).Value;

    public void Write(BinaryWriter writer)
    {
        vocabulary.Write(writer);
        writer.WriteEach(byScorer, model => model.Write(writer));
        rescored.Write(writer);
    }
}
