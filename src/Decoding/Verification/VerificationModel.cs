using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The confidence model for one scorer: whether a word is right, and whether a whole utterance is.</summary>
internal sealed record ConfidenceModel(Classifier Word, Classifier Utterance)
{
    public static ConfidenceModel Untrained { get; } = new(Classifier.Untrained, Classifier.Untrained);
}

/// <summary>What <c>readback train verifier</c> fits to an acoustic model. Immutable.</summary>
/// <param name="byScorer">In the order of <see cref="Scorer"/>.</param>
internal sealed class VerificationModel(OpenVocabulary vocabulary, ConfidenceModel[] byScorer)
{
    private readonly ConditionalWeakTable<SenoneTree, Lazy<LexicalTree>> trees = [];

    public static VerificationModel Read(BinaryReader reader) => new(
        OpenVocabulary.Read(reader), reader.ReadEach(item => new ConfidenceModel(Classifier.Read(item), Classifier.Read(item))));

    public ConfidenceModel For(Scorer scorer) => byScorer[(int)scorer];

    /// <summary>Built once for each set of tied states.</summary>
    public LexicalTree TreeFor(SenoneTree senones) =>
        trees.GetValue(senones, _ => new Lazy<LexicalTree>(() => new LexicalTree(vocabulary, senones))).Value;

    public void Write(BinaryWriter writer)
    {
        vocabulary.Write(writer);
        writer.WriteEach(byScorer, model =>
        {
            model.Word.Write(writer);
            model.Utterance.Write(writer);
        });
    }
}
