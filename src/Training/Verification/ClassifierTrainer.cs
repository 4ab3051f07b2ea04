using System.Numerics.Tensors;
using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Some features, and the answer that they should give.</summary>
internal readonly record struct LabelledFeatures(float[] Features, bool IsYes, float Weight = 1);

/// <summary>
/// Fits a <see cref="Classifier"/> by minibatch Adam on the cross-entropy, with weight decay to keep it smooth.
/// </summary>
internal static class ClassifierTrainer
{
    private const int HiddenUnits = 24;
    private const int BatchSize = 128;
    private const int MaxUpdates = 12_000;
    private const float LearningRate = 0.01f;

    /// <summary>The precision of a Gaussian prior on each weight, for standardised features.</summary>
    private const float PriorPrecision = 6;

    public static Classifier Train(IReadOnlyList<LabelledFeatures> examples)
    {
        if (examples.Count == 0)
            return Classifier.Untrained;
        var (means, scales) = Standardization(examples);
        LabelledFeatures[] standardized =
        [
            .. examples.Select(
                one => one with { Features = [.. one.Features.Select((value, i) => (value - means[i]) * scales[i])] }),
        ];

        var random = new Random(0);
        var classifier = RandomClassifier(random, means.Length);
        var gradient = RandomClassifier(random, means.Length);
        var (rows, slopes) = (Rows(classifier), Rows(gradient));
        var (firstMoments, secondMoments) = (ZerosLike(rows), ZerosLike(rows));
        var updates = Math.Min(MaxUpdates, examples.Count);
        for (var update = 0; update < updates; update++)
        {
            foreach (var (i, row) in rows.Index())
            {
                TensorPrimitives.Multiply<float>(row, PriorPrecision * BatchSize / examples.Count, slopes[i]);
                slopes[i][^1] = 0;
            }

            for (var i = 0; i < BatchSize; i++)
                AddGradient(classifier, random.Pick(standardized), gradient);
            var rate = LearningRate * Math.Min((update + 1) / 100f, 1 - (float)update / updates);
            foreach (var (i, row) in rows.Index())
                StepAdam(row, slopes[i], firstMoments[i], secondMoments[i], rate);
        }

        return classifier with { Hidden = [.. classifier.Hidden.Select(unit => Unstandardized(unit, means, scales))] };
    }

    private static (float[] Means, float[] Scales) Standardization(IReadOnlyList<LabelledFeatures> examples)
    {
        var features = Enumerable.Range(0, examples[0].Features.Length);
        float[] means = [.. features.Select(i => examples.Average(one => one.Features[i]))];
        var deviations = features.Select(i => MathF.Sqrt(examples.Average(one => MathF.Pow(one.Features[i] - means[i], 2))));
        return (means, [.. deviations.Select(deviation => deviation > 1e-4f ? 1 / Math.Max(deviation, 0.2f) : 0)]);
    }

    private static float[] Unstandardized(float[] unit, float[] means, float[] scales)
    {
        float[] weights = [.. unit.Zip(scales, (weight, scale) => weight * scale)];
        return [.. weights, unit[^1] - TensorPrimitives.Dot<float>(weights, means)];
    }

    private static Classifier RandomClassifier(Random random, int features)
    {
        var hidden = Matrix.Random(random, HiddenUnits, features + 1, 0.5f / MathF.Sqrt(features));
        return new Classifier([.. hidden.Values.Chunk(features + 1)], Matrix.Random(random, 1, HiddenUnits + 1, 0.3f).Values);
    }

    private static float[][] Rows(Classifier classifier) => [.. classifier.Hidden, classifier.Output];

    private static float[][] ZerosLike(float[][] rows) => Array.ConvertAll(rows, row => new float[row.Length]);

    private static void AddGradient(Classifier classifier, LabelledFeatures example, Classifier gradient)
    {
        Span<float> activations = stackalloc float[HiddenUnits];
        for (var unit = 0; unit < HiddenUnits; unit++)
            activations[unit] = classifier.Activation(unit, example.Features);
        var logOdds = TensorPrimitives.Dot(activations, classifier.Output.AsSpan(..^1)) + classifier.Output[^1];
        var error = example.Weight * (Classifier.Probability(logOdds) - (example.IsYes ? 1 : 0));

        gradient.Output[^1] += error;
        for (var unit = 0; unit < HiddenUnits; unit++)
        {
            gradient.Output[unit] += error * activations[unit];
            var slope = error * classifier.Output[unit] * (1 - activations[unit] * activations[unit]);
            var weights = gradient.Hidden[unit].AsSpan(..^1);
            TensorPrimitives.MultiplyAdd<float>(example.Features, slope, weights, weights);
            gradient.Hidden[unit][^1] += slope;
        }
    }

    private static void StepAdam(float[] weights, float[] slopes, float[] firstMoments, float[] secondMoments, float rate)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            firstMoments[i] = float.Lerp(firstMoments[i], slopes[i], 0.1f);
            secondMoments[i] = float.Lerp(secondMoments[i], slopes[i] * slopes[i], 0.01f);
            weights[i] -= rate * firstMoments[i] / (MathF.Sqrt(secondMoments[i]) + 1e-4f);
        }
    }
}
