using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The confidence model for one scorer: whether a word is right, and whether a whole utterance is.</summary>
internal sealed record ConfidenceModel(Classifier Word, Classifier Utterance)
{
    /// <summary>Words tend to be right or wrong together, so the whole may be this much likelier than they are apart.</summary>
    private const float MaxLogOddsOverWords = 1.8f;

    /// <summary>The bound holds for evidence unlike any that was learned from, where the classifier is only guessing.</summary>
    public float LogOdds(UtteranceEvidence evidence, float[] wordLogOdds) => Math.Min(
        Utterance.LogOdds(evidence.Features(wordLogOdds)), UtteranceEvidence.LogOddsOfAll(wordLogOdds) + MaxLogOddsOverWords);
}

/// <summary>What <c>readback train verifier</c> fits to an acoustic model. Immutable.</summary>
/// <param name="byScorer">In the order of <see cref="Scorer"/>, and then the one for a server's network, if there is one.</param>
internal sealed class VerificationModel(OpenVocabulary vocabulary, ConfidenceModel[] byScorer)
{
    private readonly ConditionalWeakTable<SenoneTree, Lazy<LexicalTree>> trees = [];

    /// <summary>Gives even odds to all, but collects the evidence.</summary>
    public static VerificationModel Untrained(OpenVocabulary vocabulary) => new(
        vocabulary, [.. Enum.GetValues<Scorer>().Select(_ => new ConfidenceModel(Classifier.Untrained, Classifier.Untrained))]);

    public static VerificationModel Read(BinaryReader reader) => new(
        OpenVocabulary.Read(reader), reader.ReadEach(item => new ConfidenceModel(Classifier.Read(item), Classifier.Read(item))));

    public ConfidenceModel For(RecognizerOptions options) =>
        byScorer[options.DecoderOptions.HearsCells ? ^1 : (int)options.Scorer];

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
