using System.Numerics.Tensors;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>What <see cref="Classifier.Probabilities"/> is given, and which of its answers are right.</summary>
/// <param name="Right">For each class.</param>
internal readonly record struct Choice(float[][] Rows, bool[] Right);

/// <summary>
/// Fits a <see cref="Classifier"/> by minibatch Adam on the cross-entropy, with a Gaussian prior on its weights to keep it
/// smooth. Every example has the same weight.
/// </summary>
internal sealed class ClassifierTrainer
{
    /// <summary>A classifier is as large as its examples can support.</summary>
    private const int MinHiddenUnits = 24, MaxHiddenUnits = 96, ExamplesPerUnit = 1000;

    /// <summary>So many are fitted from different starts, and averaged into one.</summary>
    private const int Members = 4;
    private const int BatchSize = 128, MaxUpdates = 24_000, WarmUpUpdates = 50;
    private const float LearningRate = 0.02f;

    /// <summary>Most words are plainly right, and to skip their gradients saves half of the time.</summary>
    private const float NegligibleError = 1e-4f;

    private readonly float[] means;
    private readonly float[] scales;
    private readonly Choice[] examples;
    private readonly float priorPrecision;

    private ClassifierTrainer(IReadOnlyList<Choice> given, float priorPrecision)
    {
        this.priorPrecision = priorPrecision;
        var rows = given.SelectMany(one => one.Rows).ToList();
        var features = Enumerable.Range(0, rows[0].Length);
        means = [.. features.Select(i => rows.Average(row => row[i]))];
        var deviations = features.Select(i => MathF.Sqrt(rows.Average(row => (row[i] - means[i]) * (row[i] - means[i]))));
        scales = [.. deviations.Select(deviation => deviation > 1e-4f ? 1 / Math.Max(deviation, 0.2f) : 0)];
        examples = [.. given.Select(one => one with { Rows = Array.ConvertAll(one.Rows, Standardize) })];

        float[] Standardize(float[] row) => [.. row.Select((x, i) => (x - means[i]) * scales[i])];
    }

    /// <param name="priorPrecision">That of the prior on each weight, for standardised features.</param>
    /// <param name="start">The prior is centred on it. If it has no hidden units, it is given some.</param>
    public static Classifier Train(IReadOnlyList<Choice> examples, float priorPrecision, Classifier start)
    {
        if (examples.Count == 0)
            return start;
        var trainer = new ClassifierTrainer(examples, priorPrecision);
        var fitted = start.Hidden is []
            ? Average(
                Cores.Map([.. Enumerable.Range(0, Members)], seed => trainer.FitAnew(start, new Random(seed))))
            : trainer.Fit(Map(start, trainer.Standardized), centre: Map(start, trainer.Standardized), new Random(0));
        return Map(fitted, trainer.Unstandardized);
    }

    private static Classifier Average(Classifier[] members) => new(
        [.. members.SelectMany(member => member.Hidden)],
        [.. members[0].Linear.Select((row, k) => row.Select((_, i) => members.Average(member => member.Linear[k][i])).ToArray())],
        [.. members[0].Mixing.Select((_, k) => members.SelectMany(one => one.Mixing[k], (_, x) => x / Members).ToArray())]);

    /// <summary>A copy, with each affine function of the features changed.</summary>
    private static Classifier Map(Classifier classifier, Converter<float[], float[]> change) => new(
        Array.ConvertAll(classifier.Hidden, change),
        Array.ConvertAll(classifier.Linear, change),
        Array.ConvertAll(classifier.Mixing, row => row.ToArray()));

    private static Classifier ZerosLike(Classifier classifier) =>
        new(Zeros(classifier.Hidden), Zeros(classifier.Linear), Zeros(classifier.Mixing));

    private static float[][] Zeros(float[][] rows) => Array.ConvertAll(rows, row => new float[row.Length]);

    private static float[][] Rows(Classifier classifier) => [.. classifier.Hidden, .. classifier.Linear, .. classifier.Mixing];

    private static void AddGradient(Classifier classifier, Choice example, Classifier gradient)
    {
        var (units, outputs) = (classifier.Hidden.Length, classifier.Linear.Length);
        Span<float> activations = stackalloc float[example.Rows.Length * units];
        Span<float> errors = stackalloc float[1 + example.Rows.Length * outputs];
        for (var row = 0; row < example.Rows.Length; row++)
            classifier.Evaluate(example.Rows[row], activations.Slice(row * units, units), errors[(1 + row * outputs)..]);
        ToErrors(errors, example.Right);

        for (var row = 0; row < example.Rows.Length; row++)
        {
            var own = errors.Slice(1 + row * outputs, outputs);
            if (Math.Abs(TensorPrimitives.MaxMagnitude<float>(own)) < NegligibleError)
                continue;
            for (var output = 0; output < outputs; output++)
                Add(gradient.Linear[output], example.Rows[row], own[output]);
            for (var unit = 0; unit < units; unit++)
            {
                var (activation, slope) = (activations[row * units + unit], 0f);
                for (var output = 0; output < outputs; output++)
                {
                    gradient.Mixing[output][unit] += own[output] * activation;
                    slope += own[output] * classifier.Mixing[output][unit];
                }

                Add(gradient.Hidden[unit], example.Rows[row], slope * (1 - activation * activation));
            }
        }

        static void Add(float[] weights, float[] features, float slope)
        {
            TensorPrimitives.MultiplyAdd<float>(features, slope, weights.AsSpan(..^1), weights.AsSpan(..^1));
            weights[^1] += slope;
        }
    }

    /// <summary>
    /// Turns log-odds into the slopes of the loss, which is minus the logarithm of the right classes' probability.
    /// </summary>
    private static void ToErrors(Span<float> logOdds, bool[] right)
    {
        Classifier.SoftMax(logOdds);
        var ofRight = 1e-30f;
        for (var i = 0; i < right.Length; i++)
            ofRight += right[i] ? logOdds[i] : 0;
        for (var i = 0; i < right.Length; i++)
            logOdds[i] -= right[i] ? logOdds[i] / ofRight : 0;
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

    private Classifier FitAnew(Classifier start, Random random)
    {
        var linear = Array.ConvertAll(
            start.Linear, row => Standardized([.. row[..^1], .. new float[means.Length + 1 - row.Length], row[^1]]));
        var units = Math.Clamp(examples.Length / ExamplesPerUnit, MinHiddenUnits, MaxHiddenUnits);
        var classifier = new Classifier(
            Draw(units, means.Length + 1, 0.5f / MathF.Sqrt(means.Length)),
            [.. linear.Select(row => row.ToArray())],
            Draw(linear.Length, units, deviation: 0.3f));
        return Fit(classifier, ZerosLike(classifier) with { Linear = linear }, random);

        float[][] Draw(int rows, int columns, float deviation) =>
            [.. Matrix.Random(random, rows, columns, deviation).Values.Chunk(columns)];
    }

    private Classifier Fit(Classifier classifier, Classifier centre, Random random)
    {
        var gradient = ZerosLike(classifier);
        var (rows, centres, slopes) = (Rows(classifier), Rows(centre), Rows(gradient));
        var (firstMoments, secondMoments) = (Rows(ZerosLike(classifier)), Rows(ZerosLike(classifier)));
        var (updates, pull) = (Math.Min(MaxUpdates, examples.Length / 4 + 1), priorPrecision * BatchSize / examples.Length);
        for (var update = 0; update < updates; update++)
        {
            foreach (var (i, row) in rows.Index())
            {
                TensorPrimitives.Subtract<float>(row, centres[i], slopes[i]);
                TensorPrimitives.Multiply<float>(slopes[i], pull, slopes[i]);
                var endsInBias = i < rows.Length - classifier.Mixing.Length;
                slopes[i][^1] = endsInBias ? 0 : slopes[i][^1];
            }

            for (var i = 0; i < BatchSize; i++)
                AddGradient(classifier, random.Pick(examples), gradient);
            var rate = LearningRate * Math.Min((update + 1f) / WarmUpUpdates, 1 - (float)update / updates)
                * MathF.Sqrt(1 - MathF.Pow(0.99f, update + 1));
            foreach (var (i, row) in rows.Index())
                StepAdam(row, slopes[i], firstMoments[i], secondMoments[i], rate);
        }

        return classifier;
    }

    private float[] Standardized(float[] row) =>
        [.. row.Zip(scales, (weight, scale) => scale == 0 ? 0 : weight / scale), Classifier.Affine(row, means)];

    private float[] Unstandardized(float[] row)
    {
        float[] weights = [.. row.Zip(scales, (weight, scale) => weight * scale)];
        return [.. weights, row[^1] - TensorPrimitives.Dot<float>(weights, means)];
    }
}
