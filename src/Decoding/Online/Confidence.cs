using System.Numerics.Tensors;

namespace Readback.Decoding;

/// <summary>
/// Turns the evidence for a path into probabilities, by three logistic models. The <c>calibration</c> benchmark fits their
/// weights on development data, and checks that they mean what they say.
/// </summary>
internal static class Confidence
{
    private static readonly float[] CommandWeights = [-0.25f, 2.65f, -0.76f];
    private static readonly float[] ExactWeights = [-1.82f, 0.38f, 0.71f, -0.15f];
    private static readonly float[] WordWeights = [0.12f, 0.32f, 0.04f];

    /// <summary>That this was some command of the grammar, and not other talk, noise or half a command.</summary>
    public static float IsCommand(Hypothesis path) => Logistic(CommandWeights, CommandEvidence(path));

    /// <summary>That exactly this command was said.</summary>
    public static float OfCommand(Hypothesis path) => IsCommand(path) * Logistic(ExactWeights, ExactEvidence(path));

    public static float OfWord(Hypothesis path, WordHypothesis word) => IsCommand(path) * Logistic(WordWeights, WordEvidence(word));

    /// <summary>A constant, the margin over the background, and how far a half-finished path was ahead.</summary>
    public static float[] CommandEvidence(Hypothesis path) => [1, float.Asinh(path.Margin / 4), Math.Min(path.Shortfall, 10)];

    /// <summary>A constant, the lead over all the rivals together, the margin for each phone, and the weakest word.</summary>
    public static float[] ExactEvidence(Hypothesis path) =>
    [
        1,
        Bounded(-2 * MathF.Log(path.Words.Sum(word => MathF.Exp(-Bounded(word.Lead) / 2)))),
        Math.Clamp(path.Margin / path.Words.Sum(word => word.Phones), -3, 3),
        Math.Min(0, path.Words.Min(word => word.Margin / MathF.Sqrt(word.Phones))),
    ];

    /// <summary>A constant, the lead over the closest other word, and the margin for each phone.</summary>
    public static float[] WordEvidence(WordHypothesis word) => [1, Bounded(word.Lead), Math.Clamp(word.Margin / word.Phones, -3, 3)];

    public static float Logistic(ReadOnlySpan<float> weights, ReadOnlySpan<float> evidence) =>
        1 / (1 + MathF.Exp(-TensorPrimitives.Dot(weights, evidence)));

    /// <summary>Past this, a rival has usually left the beam, and its distance is not known.</summary>
    private static float Bounded(float lead) => Math.Min(lead, 14);
}
