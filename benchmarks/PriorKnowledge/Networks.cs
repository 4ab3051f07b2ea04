using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>The two uses of a perceptron: to remove noise, and to score senones. Each sees five frames, 20 ms apart.</summary>
internal static class Networks
{
    private const int Bands = Spectra.Bands;
    private const int Dimensions = DeltaFilter.Dimensions;
    private const int Window = 5;
    private const float AcousticScale = 0.35f;

    /// <summary>
    /// Estimates the clean log-mel spectrum, as a change to the noisy one, by least squares (the survey's section 5.1.3).
    /// </summary>
    public static Func<Spectra, float[][]> FeatureDenoiser(IReadOnlyList<StereoPair> pairs) =>
        Denoiser(pairs, gradient: (output, change) => output - change / 3, changeOf: output => 3 * output);

    /// <summary>Estimates the share of each band's energy that is speech (eq. 5.19, with β = 1), by cross-entropy.</summary>
    public static Func<Spectra, float[][]> MaskDenoiser(IReadOnlyList<StereoPair> pairs) => Denoiser(
        pairs,
        gradient: (output, change) => 1 / (1 + MathF.Exp(-output)) - Math.Min(1, MathF.Exp(change)),
        changeOf: output => -MathF.Log(1 + MathF.Exp(-Math.Max(output, -12))));

    /// <summary>A hybrid recogniser: posteriors over priors.</summary>
    public static Func<Spectra, IEnumerable<ISenoneScorer>> Classifier(
        SmallTask task, IReadOnlyList<StereoPair> pairs, Variation variation)
    {
        var network = new Perceptron(Padded(Window * Dimensions + 1), Padded(task.Senones), variation, WriteFeatures);
        network.Train(pairs, (pair, at, outputs) =>
        {
            TensorPrimitives.Subtract<float>(outputs, TensorPrimitives.Max<float>(outputs), outputs);
            TensorPrimitives.SoftMax<float>(outputs, outputs);
            outputs[pair.Senones[at]] -= 1;
        });
        var logPriors = Array.ConvertAll(task.Bigram.Priors, MathF.Log);
        return speech => network.Apply(speech).Select(outputs => new Posteriors(outputs, logPriors));
    }

    private static int Padded(int size) => (size + 15) / 16 * 16;

    private static int Neighbour(Spectra speech, int at, int place) =>
        Math.Clamp(at + 2 * (place - Window / 2), 0, speech.LogMel.Length - 1);

    private static void WriteFeatures(Spectra speech, float[] features, int at, Span<float> input)
    {
        for (var place = 0; place < Window; place++)
            features.AsSpan(Neighbour(speech, at, place) * Dimensions, Dimensions).CopyTo(input[(place * Dimensions)..]);
        TensorPrimitives.Multiply<float>(input, 0.3f, input);
    }

    private static void WriteSpectra(Spectra speech, float[] features, int at, Span<float> input)
    {
        for (var place = 0; place <= Window; place++)
        {
            var spectrum = place < Window ? speech.LogMel[Neighbour(speech, at, place)] : speech.Noise;
            for (var band = 0; band < Bands; band++)
                input[place * Bands + band] = spectrum[band] / 3 + 1;
        }
    }

    /// <param name="gradient">Takes an output, and the change in log energy that would clean its band.</param>
    private static Func<Spectra, float[][]> Denoiser(
        IReadOnlyList<StereoPair> pairs, Func<float, float, float> gradient, Func<float, float> changeOf)
    {
        var network = new Perceptron(Padded((Window + 1) * Bands + 1), Padded(Bands), Variation.None, WriteSpectra);
        network.Train(pairs, (pair, at, outputs) =>
        {
            outputs[Bands..].Clear();
            for (var band = 0; band < Bands; band++)
                outputs[band] = gradient(outputs[band], pair.Clean.LogMel[at][band] - pair.Noisy.LogMel[at][band]);
        });
        return speech =>
        [
            .. speech.LogMel.Zip(network.Apply(speech), (noisy, outputs) =>
                Spectra.CepstrumOf([.. noisy.Zip(outputs, (energy, output) => energy + changeOf(output))])),
        ];
    }

    private sealed class Posteriors(float[] outputs, float[] logPriors) : ISenoneScorer
    {
        public float Score(int senone) => AcousticScale * (outputs[senone] - logPriors[senone]);
    }
}
