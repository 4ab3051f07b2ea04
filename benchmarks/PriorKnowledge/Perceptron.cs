namespace Readback.Benchmarks;

/// <summary>A feed-forward network of two hidden layers, which maps one frame and its neighbours at a time.</summary>
/// <param name="writeInput">Writes the input for a frame of a recording. The last place must be left for the variable.</param>
internal sealed class Perceptron(
    int inputs, int outputs, Variation variation, Action<Spectra, float[], int, Span<float>> writeInput)
{
    private const int Hidden = 192;
    private const int Batch = 256;
    private const int Updates = 4000;
    private const float PeakLearningRate = 0.003f;

    private readonly VariableLayer[] layers =
    [
        new(new Random(1), inputs, Hidden, variation, isLinear: false),
        new(new Random(2), Hidden, Hidden, variation, isLinear: false),
        new(new Random(3), Hidden, outputs, Variation.None, isLinear: true),
    ];

    /// <param name="differentiate">Replaces the outputs for a frame by the gradient of their loss.</param>
    public Perceptron Train(IReadOnlyList<StereoPair> pairs, Action<StereoPair, int, Span<float>> differentiate)
    {
        var (random, product) = (new Random(0), new MatrixProduct());
        var optimizers = Array.ConvertAll(
            layers, layer => Array.ConvertAll(layer.Parameters, matrix => new Optimizer(matrix, false)));
        for (var update = 0; update < Updates; update++)
        {
            var frames = random.GetItems([.. pairs], Batch).Select(pair => (Pair: pair, At: random.Next(pair.Senones.Length)))
                .ToList();
            var (values, sums, u) = Forward(
                product, [.. frames.Select(frame => (frame.Pair.Noisy, frame.Pair.Features, frame.At))]);
            var errors = values[^1];
            foreach (var (row, (pair, at)) in frames.Index())
                differentiate(pair, at, errors.Row(row));
            for (var i = layers.Length - 1; i >= 0; i--)
            {
                (var gradients, errors) = layers[i].Backward(product, values[i], sums[i], u, errors);
                foreach (var (optimizer, gradient) in optimizers[i].Zip(gradients))
                    optimizer.Step([gradient.Values], PeakLearningRate * (Updates - update) / Updates, update);
            }
        }

        return this;
    }

    /// <summary>The outputs for each frame.</summary>
    public IEnumerable<float[]> Apply(Spectra speech)
    {
        var features = Spectra.Features(speech.Cepstra);
        var layerValues = Forward(new MatrixProduct(), [.. speech.Cepstra.Select((_, at) => (speech, features, at))]).Values;
        return layerValues[^1].Values.Chunk(outputs);
    }

    private (List<Matrix> Values, List<Matrix> Sums, float[] U) Forward(
        MatrixProduct product, List<(Spectra Speech, float[] Features, int At)> frames)
    {
        float[] u = [.. frames.Select(frame => frame.Speech.Snr)];
        var (values, sums) = (new List<Matrix> { new(frames.Count, inputs) }, new List<Matrix>());
        foreach (var (row, (speech, features, at)) in frames.Index())
        {
            writeInput(speech, features, at, values[0].Row(row));
            values[0].Row(row)[^1] = variation == Variation.Input ? u[row] : 0;
        }

        foreach (var layer in layers)
        {
            var (sum, output) = layer.Forward(product, values[^1], u);
            sums.Add(sum);
            values.Add(output);
        }

        return (values, sums, u);
    }
}
