namespace Readback.Tests;

public class NetworkTrainingTests
{
    private const int Steps = 10;
    private const int Frames = Steps * NetworkInput.FramesPerStep;

    private static readonly NetworkShape Shape = new(Senones: 5, Width: 16, Hidden: 32, Blocks: 2);

    [Fact]
    public void Backpropagation_agrees_with_finite_differences()
    {
        var (weights, pass) = NewPass();
        var direction = Noise(pass.Output.Values.Length, amplitude: 1);
        double Loss()
        {
            pass.Forward();
            return pass.Output.Values.Zip(direction, (a, b) => (double)a * b).Sum();
        }

        Loss();
        direction.CopyTo(pass.Output.Values, 0);
        pass.Backward();
        Assert.All(
            weights.All.Zip(pass.Gradient.All), pair => AssertGradient(pair.First.Values, pair.Second.Values, Loss, step: 2e-3f));
    }

    [Fact]
    public void The_sequence_losss_gradient_agrees_with_finite_differences()
    {
        var random = new Random(1);
        int[][] labels =
        [
            .. Enumerable.Range(0, LatticeFreeMmi.Sequences).Select(
                _ => Enumerable.Range(0, Frames / 3).SelectMany(_ => Enumerable.Repeat(random.Next(Shape.Senones), 3)).ToArray()),
        ];
        var loss = new LatticeFreeMmi(BigramTrainer.Train(labels, Shape.Senones), Shape, Steps, crossEntropyWeight: 0);
        var outputs = Matrix.Random(random, LatticeFreeMmi.Sequences * Steps, Shape.Outputs, 2);
        var gradient = outputs with { Values = [.. outputs.Values] };
        loss.Differentiate(gradient, labels);
        float[] ofSenones = [.. gradient.Values.Select((slope, i) => i % Shape.Outputs < Shape.Senones ? slope : 0)];
        AssertGradient(outputs.Values, ofSenones, SummedLoss, step: 0.1f);

        double SummedLoss() => LatticeFreeMmi.Sequences * (Steps - CausalNetwork.DelaySteps)
            * loss.Differentiate(outputs with { Values = [.. outputs.Values] }, labels).Sequence;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_streaming_network_gives_what_the_training_one_does(bool isCoarse)
    {
        var (weights, pass) = NewPass();
        pass.Forward();
        var (stream, output) = (new NetworkStream(weights.Quantize() with { IsCoarse = isCoarse }), new float[Shape.Outputs]);
        for (var step = 0; step < Steps; step++)
        {
            stream.Step(pass.Input.Row(step), output);
            AssertClose(pass.Output.Row(step).ToArray(), output, 0.01f);
        }
    }

    [Theory]
    [InlineData(16, 48)]
    [InlineData(48, 16)]
    public void Orthogonalizing_brings_every_singular_value_near_one(int rows, int columns)
    {
        var result = new NewtonSchulz(rows, columns).Apply(Matrix.Random(new Random(0), rows, columns, 30));
        Assert.All(
            MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.DenseOfRowMajor(rows, columns, result.Values).Svd().S,
            value => Assert.InRange(value, 0.6f, 1.25f));
    }

    private static (NetworkWeights Weights, Backpropagation Pass) NewPass()
    {
        var weights = NetworkWeights.Random(Shape, new Random(2));
        var pass = new Backpropagation(weights, Shape, sequences: 2, Steps);
        Noise(pass.Input.Values.Length, amplitude: 1).CopyTo(pass.Input.Values, 0);
        return (weights, pass);
    }

    /// <summary>Along the gradient, the loss must rise by the gradient's length for each unit moved.</summary>
    private static void AssertGradient(float[] values, float[] gradient, Func<double> loss, float step)
    {
        var (original, length) = (values.ToArray(), MathF.Sqrt(gradient.Sum(slope => slope * slope)));
        double LossAt(float distance)
        {
            original.Zip(gradient, (value, slope) => value + distance * slope / length).ToArray().CopyTo(values, 0);
            return loss();
        }

        Assert.Equal(1, (LossAt(step) - LossAt(-step)) / (2 * step) / length, 0.04);
        original.CopyTo(values, 0);
    }
}
