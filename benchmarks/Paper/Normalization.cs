using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace Readback.Benchmarks;

/// <summary>The cepstra of a recording, and the speech gate's log-odds for each frame.</summary>
internal sealed record GatedCepstra(float[][] Frames, float[] SpeechLogOdds)
{
    /// <summary>The cepstra are the product's, so the first is relative to the recent loudness.</summary>
    public static GatedCepstra Of(float[] samples)
    {
        var frames = new FrontEnd(AcousticModel.English.FrontEnd).ObserveRecording(samples)
            .Select(frame => (Cepstrum: frame.Cepstrum.ToArray(), frame.SpeechLogOdds)).ToList();
        return new GatedCepstra([.. frames.Select(frame => frame.Cepstrum)], [.. frames.Select(frame => frame.SpeechLogOdds)]);
    }
}

/// <summary>Normalised cepstra, and any uncertainty that they have, one frame after another.</summary>
internal sealed record NormalizedSpeech(float[] Values, float[]? Variances);

/// <summary>The ways of making cepstra robust that the paper compares.</summary>
internal enum Method
{
    MeanNormalization,
    Equalization,
    Quantization,
}

/// <summary>One front end of the experiment, over a moving window of 100 frames.</summary>
/// <param name="IsGated">
/// Whether the window starts from the prior and admits only speech, instead of starting empty and admitting all.
/// </param>
internal sealed record Normalization(Method Method, bool IsGated, Compensation Compensation = default)
{
    private const int Width = Cepstrum.Coefficients;

    /// <summary>The standard Gaussian's quantile for each half step of rank.</summary>
    private static readonly float[] Quantiles =
    [
        .. Enumerable.Range(0, 201).Select(i => (float)Normal.InvCDF(0, 1, Math.Clamp(i, 1, 199) / 200.0)),
    ];

    /// <inheritdoc cref="FrontEndModel.Anchors"/>
    public int Anchors { get; init; }

    public NormalizedSpeech Apply(WarmSpeech warm)
    {
        var (values, variances) = Apply(
            new GatedCepstra(
                [.. warm.Before.Frames, .. warm.Speech.Frames], [.. warm.Before.SpeechLogOdds, .. warm.Speech.SpeechLogOdds]));
        var start = warm.Before.Frames.Length * Width;
        return new NormalizedSpeech(values[start..], variances?[start..]);
    }

    private NormalizedSpeech Apply(GatedCepstra speech)
    {
        var prior = IsGated ? AcousticModel.English.FrontEnd.Prior : [];
        var quantizer = new HistogramQuantizer(Codebook.EightCells, prior, Anchors);
        var shift = new HistogramShift(Codebook.EightCells, Compensation);
        var recent = new Queue<float[]>(prior.Chunk(Width));
        var (values, variances) = (new float[speech.Frames.Length * Width], new float[speech.Frames.Length * Width]);
        var cells = new byte[Width];
        foreach (var (t, frame) in speech.Frames.Index())
        {
            var output = values.AsSpan(t * Width, Width);
            quantizer.Quantize(frame, cells);
            if (Method == Method.Quantization)
                shift.Restore(cells, output, variances.AsSpan(t * Width, Width));
            else if (Method == Method.MeanNormalization)
                SubtractMean(frame, recent, output);
            for (var d = 0; Method == Method.Equalization && d < Width; d++)
                output[d] = Quantiles.At(200 * quantizer.Rank(d, frame[d]));

            if (speech.SpeechLogOdds[t] <= 0)
                shift.Noise.Admit(cells);
            if (IsGated && speech.SpeechLogOdds[t] <= 0)
                continue;
            quantizer.Admit(frame);
            shift.Admit(cells);
            recent.Enqueue(frame);
            while (recent.Count >= MovingWindow.Length)
                recent.Dequeue();
        }

        var isJoint = Compensation.NoiseUncertainty + Compensation.QuantizationUncertainty > 0;
        return new NormalizedSpeech(values, isJoint ? variances : null);
    }

    private static void SubtractMean(float[] frame, Queue<float[]> recent, Span<float> output)
    {
        frame.CopyTo(output);
        foreach (var earlier in recent)
            TensorPrimitives.Add<float>(output, earlier, output);
        TensorPrimitives.MultiplyAdd<float>(output, -1f / (recent.Count + 1), frame, output);
    }
}
