namespace Readback.Tests;

public class VariableLayerTests
{
    [Fact]
    public void Gradients_match_finite_differences() => Assert.All(Enum.GetValues<Variation>(), kind =>
    {
        const float Step = 1e-4f;
        var (random, product) = (new Random(1), new MatrixProduct());
        var layer = new VariableLayer(random, inputs: 16, width: 16, kind, isLinear: false);
        var (inputs, errors) = (Matrix.Random(random, 6, 16, 1), Matrix.Random(random, 6, 16, 1));
        float[] u = [-1, -0.5f, 0, 0.3f, 0.6f, 1];
        var gradients = layer.Backward(product, inputs, layer.Forward(product, inputs, u).Sums, u, errors);

        foreach (var (matrix, gradient) in layer.Parameters.Append(inputs).Zip(gradients.Parameters.Append(gradients.Inputs)))
        {
            for (var i = 0; i < matrix.Values.Length; i += 7)
                Assert.Equal((Loss(matrix, i, Step) - Loss(matrix, i, -Step)) / (2 * Step), gradient.Values[i], 0.05);
        }

        double Loss(Matrix matrix, int index, float change)
        {
            var before = matrix.Values[index];
            matrix.Values[index] += change;
            var loss = layer.Forward(product, inputs, u).Outputs.Values.Zip(errors.Values, (a, b) => (double)a * b).Sum();
            matrix.Values[index] = before;
            return loss;
        }
    });
}
