using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>A multilayer perceptron with one hidden layer of tanh units, which gives the log-odds of a yes.</summary>
/// <param name="Hidden">For each unit, a weight for each feature and then a bias.</param>
/// <param name="Output">A weight for each unit, and then a bias.</param>
internal sealed record Classifier(float[][] Hidden, float[] Output)
{
    /// <summary>Gives even odds whatever it is shown.</summary>
    public static Classifier Untrained { get; } = new([], [0]);

    public static float Probability(float logOdds) => 1 / (1 + MathF.Exp(-logOdds));

    public static Classifier Read(BinaryReader reader) =>
        new(reader.ReadEach(BinaryArrays.ReadArray<float>), reader.ReadArray<float>());

    public float LogOdds(ReadOnlySpan<float> features)
    {
        var sum = Output[^1];
        for (var unit = 0; unit < Hidden.Length; unit++)
            sum += Output[unit] * Activation(unit, features);
        return sum;
    }

    public float Activation(int unit, ReadOnlySpan<float> features) =>
        MathF.Tanh(TensorPrimitives.Dot(Hidden[unit].AsSpan(..^1), features) + Hidden[unit][^1]);

    public void Write(BinaryWriter writer)
    {
        writer.WriteEach(Hidden, writer.WriteArray);
        writer.WriteArray(Output);
    }
}
