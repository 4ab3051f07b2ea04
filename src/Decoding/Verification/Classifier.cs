using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// A multinomial logistic regression with a hidden layer of tanh units beside it. The units level off, and the linear part goes
/// on counting evidence that is stronger than any that it learned from. Each output is the log-odds of one class against class 0.
/// </summary>
/// <param name="Hidden">For each unit, a weight for each feature, and then a bias.</param>
/// <param name="Linear">The same for each output. Features past those that have weights are ignored.</param>
/// <param name="Mixing">For each output, a weight for each unit.</param>
internal sealed record Classifier(float[][] Hidden, float[][] Linear, float[][] Mixing)
{
    /// <summary>One whose outputs are all zero.</summary>
    public static Classifier Zero(int outputs = 1) =>
        new([], [.. Enumerable.Repeat<float[]>([0, 0], outputs)], [.. Enumerable.Repeat<float[]>([], outputs)]);

    /// <summary>One whose outputs are its first features.</summary>
    public static Classifier Identity(int outputs) => Zero(outputs) with
    {
        Linear = [.. Enumerable.Range(0, outputs).Select(float[] (output) => [.. new float[output], 1, 0])],
    };

    public static Classifier Read(BinaryReader reader) => new(ReadRows(reader), ReadRows(reader), ReadRows(reader));

    public static float Affine(float[] weights, ReadOnlySpan<float> features) =>
        TensorPrimitives.Dot(weights.AsSpan(..^1), features[..(weights.Length - 1)]) + weights[^1];

    /// <summary>Turns log-odds into probabilities, in place.</summary>
    public static void SoftMax(Span<float> logOdds)
    {
        TensorPrimitives.Subtract(logOdds, TensorPrimitives.Max<float>(logOdds), logOdds);
        TensorPrimitives.SoftMax<float>(logOdds, logOdds);
    }

    /// <summary>The probability of class 0, and then those of each output for each set of features.</summary>
    public float[] Probabilities(params ReadOnlySpan<float[]> rows)
    {
        var probabilities = new float[1 + rows.Length * Linear.Length];
        Span<float> activations = stackalloc float[Hidden.Length];
        for (var row = 0; row < rows.Length; row++)
            Evaluate(rows[row], activations, probabilities.AsSpan(1 + row * Linear.Length));
        SoftMax(probabilities);
        return probabilities;
    }

    /// <summary>Writes the activations of the units, and the outputs.</summary>
    public void Evaluate(ReadOnlySpan<float> features, Span<float> activations, Span<float> logOdds)
    {
        for (var unit = 0; unit < Hidden.Length; unit++)
            activations[unit] = Affine(Hidden[unit], features);
        TensorPrimitives.Tanh<float>(activations, activations);
        for (var output = 0; output < Linear.Length; output++)
            logOdds[output] = Affine(Linear[output], features) + TensorPrimitives.Dot<float>(activations, Mixing[output]);
    }

    public void Write(BinaryWriter writer)
    {
        foreach (var rows in (ReadOnlySpan<float[][]>)[Hidden, Linear, Mixing])
            writer.WriteEach(rows, writer.WriteArray);
    }

    private static float[][] ReadRows(BinaryReader reader) => reader.ReadEach(BinaryArrays.ReadArray<float>);
}
