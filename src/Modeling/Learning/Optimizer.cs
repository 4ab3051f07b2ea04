using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Modeling;

/// <summary>
/// Updates one matrix from its gradient. Hidden weights take their momentum made orthogonal (Muon), which learns much more
/// from each batch than Adam; the other matrices take Adam.
/// </summary>
internal sealed class Optimizer(Matrix weights, bool isHidden)
{
    private const float Momentum = 0.9f;
    private const float SecondMomentum = 0.99f;
    private const float WeightDecay = 0.08f;

    /// <summary>The root mean square of a typical Adam step; an orthogonal one is scaled to match.</summary>
    private const float StepSize = 0.2f;

    private readonly float[] mean = new float[weights.Values.Length];
    private readonly float[] meanSquare = new float[isHidden ? 0 : weights.Values.Length];
    private readonly NewtonSchulz? newtonSchulz = isHidden ? new(weights.Rows, weights.Columns) : null;

    /// <param name="gradients">That of each part of the batch. The first is overwritten.</param>
    /// <param name="update">How many updates came before this one.</param>
    public void Step(IReadOnlyList<float[]> gradients, float learningRate, int update)
    {
        var gradient = gradients[0];
        for (var i = 1; i < gradients.Count; i++)
            TensorPrimitives.Add<float>(gradient, gradients[i], gradient);
        TensorPrimitives.Lerp<float>(gradient, mean, Momentum, mean);
        if (newtonSchulz is not null)
            StepOrthogonally(newtonSchulz, gradient, learningRate);
        else
            StepAdam(
                gradient,
                learningRate * MathF.Sqrt(1 - MathF.Pow(SecondMomentum, update + 1)) / (1 - MathF.Pow(Momentum, update + 1)));
    }

    public void Write(BinaryWriter writer) => writer.WriteEach([weights.Values, mean, meanSquare], writer.WriteArray);

    public void Read(BinaryReader reader)
    {
        foreach (var (stored, values) in reader.ReadEach(BinaryArrays.ReadArray<float>).Zip([weights.Values, mean, meanSquare]))
            stored.CopyTo(values, 0);
    }

    private void StepAdam(float[] gradient, float learningRate)
    {
        var values = weights.Values.AsVectors();
        var slopes = gradient.AsVectors();
        var first = mean.AsVectors();
        var second = meanSquare.AsVectors();
        for (var i = 0; i < values.Length; i++)
        {
            second[i] = second[i] * SecondMomentum + slopes[i] * slopes[i] * (1 - SecondMomentum);
            values[i] -= first[i] * learningRate / (Vector.SquareRoot(second[i]) + new Vector<float>(1e-6f));
        }
    }

    private void StepOrthogonally(NewtonSchulz newtonSchulz, float[] gradient, float learningRate)
    {
        TensorPrimitives.Lerp<float>(gradient, mean, Momentum, gradient);
        var direction = newtonSchulz.Apply(weights with { Values = gradient });
        var step = learningRate * StepSize * MathF.Sqrt(Math.Max(weights.Rows, weights.Columns));
        TensorPrimitives.Multiply<float>(weights.Values, 1 - learningRate * WeightDecay, weights.Values);
        TensorPrimitives.MultiplyAdd<float>(direction.Values, -step, weights.Values, weights.Values);
    }
}
