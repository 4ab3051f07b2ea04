using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>
/// Which part of a hidden layer is a first-order polynomial of the environment variable (the survey's section 5.2.3).
/// </summary>
internal enum Variation
{
    None,

    /// <summary>The weights and biases (eq. 5.39 and 5.40).</summary>
    Parameters,

    /// <summary>The output (eq. 5.45).</summary>
    Output,

    /// <summary>The activation's slope and offset (eq. 5.50).</summary>
    Activation,

    /// <summary>None, but the variable is one more input.</summary>
    Input,
}

/// <summary>One layer of a perceptron. Rows are frames, and each has its own value u of the environment variable.</summary>
internal sealed class VariableLayer
{
    private readonly Variation variation;
    private readonly bool isLinear;
    private readonly int width;

    /// <summary>Where there are two terms, their sums stand side by side.</summary>
    private readonly LayerWeights weights;

    /// <summary>The activation's slope is 1 + row 0 + u × row 1, and its offset u × row 2.</summary>
    private readonly Matrix shape;

    public VariableLayer(Random random, int inputs, int width, Variation variation, bool isLinear)
    {
        (this.variation, this.isLinear, this.width) = (variation, isLinear, width);
        var terms = variation is Variation.Parameters or Variation.Output ? 2 : 1;
        weights = LayerWeights.Random(random, inputs, terms * width, isLinear ? 0.3f : 1);
        var second = weights.Weights.Values.AsSpan(width * inputs);
        TensorPrimitives.Multiply<float>(second, 0.1f, second);
        shape = new Matrix(3, width);
    }

    public Matrix[] Parameters => [weights.Weights, weights.Biases, shape];

    /// <summary>Returns the sums, which <see cref="Backward"/> needs, and the outputs.</summary>
    public (Matrix Sums, Matrix Outputs) Forward(MatrixProduct product, Matrix inputs, float[] u)
    {
        var (sums, outputs) = (new Matrix(inputs.Rows, weights.Biases.Columns), new Matrix(inputs.Rows, width));
        for (var row = 0; row < sums.Rows; row++)
            weights.Biases.Values.CopyTo(sums.Row(row));
        product.Add(sums, inputs, weights.Weights.Transposed);
        for (var row = 0; row < sums.Rows && !isLinear; row++)
        {
            Span<float> z = sums.Row(row), output = outputs.Row(row);
            for (var i = 0; i < width; i++)
                output[i] =
                    Math.Max(0, Drive(z, i, u[row])) + (variation == Variation.Output ? u[row] * Math.Max(0, z[width + i]) : 0);
        }

        return (sums, isLinear ? sums : outputs);
    }

    /// <summary>Returns the gradient of each of the <see cref="Parameters"/>, and of the inputs.</summary>
    public (Matrix[] Parameters, Matrix Inputs) Backward(
        MatrixProduct product, Matrix inputs, Matrix sums, float[] u, Matrix errors)
    {
        var gradients = Array.ConvertAll(Parameters, matrix => new Matrix(matrix.Rows, matrix.Columns));
        var sumErrors = isLinear ? errors : new Matrix(sums.Rows, sums.Columns);
        for (var row = 0; row < sums.Rows; row++)
        {
            if (!isLinear)
                Deactivate(sums.Row(row), u[row], errors.Row(row), sumErrors.Row(row), gradients[2].Values);
            TensorPrimitives.Add<float>(gradients[1].Values, sumErrors.Row(row), gradients[1].Values);
        }

        var inputErrors = new Matrix(inputs.Rows, inputs.Columns);
        product.Add(gradients[0], sumErrors.Transposed, inputs);
        product.Add(inputErrors, sumErrors, weights.Weights);
        return (gradients, inputErrors);
    }

    private float Slope(int i, float u) => 1 + shape.Values[i] + u * shape.Values[width + i];

    /// <summary>What the (first) rectifier is given.</summary>
    private float Drive(Span<float> z, int i, float u) => variation switch
    {
        Variation.Parameters => z[i] + u * z[width + i],
        Variation.Activation => Slope(i, u) * z[i] + u * shape.Values[2 * width + i],
        _ => z[i],
    };

    private void Deactivate(Span<float> z, float u, Span<float> errors, Span<float> sumErrors, float[] shapeErrors)
    {
        for (var i = 0; i < width; i++)
        {
            var error = sumErrors[i] = Drive(z, i, u) > 0 ? errors[i] : 0;
            switch (variation)
            {
                case Variation.Parameters:
                    sumErrors[width + i] = u * error;
                    break;
                case Variation.Output:
                    sumErrors[width + i] = z[width + i] > 0 ? u * errors[i] : 0;
                    break;
                case Variation.Activation:
                    sumErrors[i] *= Slope(i, u);
                    shapeErrors[i] += error * z[i];
                    shapeErrors[width + i] += error * z[i] * u;
                    shapeErrors[2 * width + i] += error * u;
                    break;
            }
        }
    }
}
