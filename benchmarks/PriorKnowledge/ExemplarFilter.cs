using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>
/// Explains each 100 ms of mel magnitudes as a sparse sum of examples of speech and of noise, and keeps the speech's share
/// (the survey's eq. 5.33 to 5.37).
/// </summary>
internal sealed class ExemplarFilter
{
    private const int Bands = Spectra.Bands;
    private const int Frames = 10;
    private const int Hop = 3;
    private const int Size = Frames * Bands;
    private const int SpeechExemplars = 768;
    private const int NoiseExemplars = 256;
    private const int Iterations = 30;

    /// <summary>The penalty on speech's activations. Each exemplar adds up to 1.</summary>
    private const float Sparsity = 0.1f;

    /// <summary>No band is turned down by more than 20 dB.</summary>
    private const float MinGain = 0.1f;

    private readonly Matrix exemplars = new(SpeechExemplars + NoiseExemplars, Size);

    public ExemplarFilter(IReadOnlyList<StereoPair> pairs, float[][] noiseSamples)
    {
        var (random, noises) = (new Random(0), Array.ConvertAll(noiseSamples, samples => new Spectra(samples)));
        for (var i = 0; i < exemplars.Rows;)
        {
            var pair = random.Pick(pairs);
            var source = i < SpeechExemplars ? pair.Clean : random.Pick(noises);
            var start = random.Next(source.LogMel.Length - Frames);
            if (i < SpeechExemplars && pair.Senones[start + Frames / 2] == SenoneTree.Silence)
                continue;
            var exemplar = exemplars.Row(i++);
            WriteWindow(source, start, exemplar);
            TensorPrimitives.Divide<float>(exemplar, TensorPrimitives.Sum<float>(exemplar), exemplar);
        }
    }

    public float[][] Apply(Spectra speech)
    {
        var observed = new Matrix((speech.LogMel.Length + Hop - 1) / Hop, Size);
        for (var row = 0; row < observed.Rows; row++)
            WriteWindow(speech, row * Hop, observed.Row(row));
        var (whole, spoken) = Explain(observed);

        var sums = new (float Spoken, float Whole)[observed.Rows * Hop + Frames, Bands];
        for (var i = 0; i < whole.Values.Length; i++)
        {
            ref var sum = ref sums[i / Size * Hop + i % Size / Bands, i % Bands];
            sum = (sum.Spoken + spoken.Values[i], sum.Whole + whole.Values[i]);
        }

        return [.. speech.LogMel.Select(Filter).Select(Spectra.CepstrumOf)];

        float[] Filter(float[] frame, int t) => [.. frame.Select((energy, band) => energy + Gain(t, band))];

        float Gain(int t, int band) => 2 * MathF.Log(Math.Max(MinGain, sums[t, band].Spoken / sums[t, band].Whole));
    }

    private static void WriteWindow(Spectra source, int start, Span<float> window)
    {
        for (var i = 0; i < Size; i++)
            window[i] = MathF.Exp(source.LogMel[Math.Min(start + i / Bands, source.LogMel.Length - 1)][i % Bands] / 2);
    }

    /// <summary>Multiplicative updates under the Kullback-Leibler divergence.</summary>
    private (Matrix Whole, Matrix Spoken) Explain(Matrix observed)
    {
        var product = new MatrixProduct();
        var (activations, factors) = (new Matrix(observed.Rows, exemplars.Rows), new Matrix(observed.Rows, exemplars.Rows));
        var (whole, spoken) = (new Matrix(observed.Rows, Size), new Matrix(observed.Rows, Size));
        Array.Fill(activations.Values, 1);
        for (var i = 0; i < Iterations; i++)
        {
            product.Set(whole, activations, exemplars);
            TensorPrimitives.Divide<float>(observed.Values, whole.Values, whole.Values);
            product.Set(factors, whole, exemplars.Transposed);
            TensorPrimitives.Multiply<float>(activations.Values, factors.Values, activations.Values);
            for (var row = 0; row < observed.Rows; row++)
                TensorPrimitives.Divide<float>(activations.Row(row)[..SpeechExemplars], 1 + Sparsity, activations.Row(row));
            TensorPrimitives.Max<float>(activations.Values, 1e-12f, activations.Values);
        }

        product.Set(whole, activations, exemplars);
        for (var row = 0; row < observed.Rows; row++)
            activations.Row(row)[SpeechExemplars..].Clear();
        product.Set(spoken, activations, exemplars);
        return (whole, spoken);
    }
}
