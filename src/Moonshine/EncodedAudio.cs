using System.Buffers;
using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;

namespace Readback.Moonshine;

/// <summary>A stretch of audio that has been through the encoder, and that the decoder predicts tokens for.</summary>
internal sealed class EncodedAudio(InferenceSession decoder, IDisposableReadOnlyCollection<OrtValue> encoded) : IDisposable
{
    private const int Heads = 8, HeadSize = 36;
    private const string Past = "past_key_values", Present = "present";

    private readonly List<float[]> rows = [];
    private readonly RunOptions run = new();
    private readonly OrtValue noPast = OrtValue.CreateTensorValueFromMemory(Array.Empty<float>(), [1, Heads, 0, HeadSize]);
    private readonly string[] outputs = [.. decoder.OutputNames];

    /// <summary>The first step has the keys and values of the audio, and the latest those of the tokens so far.</summary>
    private IDisposableReadOnlyCollection<OrtValue>? firstStep, latestStep;

    public required float[] Audio { get; init; }

    /// <summary>For each token of a whole text, the probabilities of the next one. They are valid until the next call.</summary>
    public float[][] Predict(int[] tokens)
    {
        using var result = Run(tokens, outputs[..1], usesCache: false);
        var logits = result[0].GetTensorDataAsSpan<float>();
        for (var (i, width) = (0, logits.Length / tokens.Length); i < tokens.Length; i++)
        {
            if (i == rows.Count)
                rows.Add(ArrayPool<float>.Shared.Rent(width));
            var row = logits.Slice(i * width, width);
            var probabilities = rows[i].AsSpan(0, width);
            TensorPrimitives.Subtract(row, TensorPrimitives.Max(row), probabilities);
            TensorPrimitives.SoftMax(probabilities, probabilities);
        }

        return [.. rows.Take(tokens.Length)];
    }

    /// <summary>Adds a token to those of the earlier calls. The logits of the next one are valid until the next call.</summary>
    public ReadOnlySpan<float> PredictNext(int token)
    {
        var step = Run([token], outputs, usesCache: firstStep is not null);
        if (latestStep != firstStep)
            latestStep?.Dispose();
        (firstStep, latestStep) = (firstStep ?? step, step);
        return step[0].GetTensorDataAsSpan<float>();
    }

    public void Dispose()
    {
        foreach (var owned in new IDisposable?[] { latestStep, firstStep, noPast, run, encoded }.Distinct())
            owned?.Dispose();
        rows.ForEach(row => ArrayPool<float>.Shared.Return(row));
        rows.Clear();
    }

    private IDisposableReadOnlyCollection<OrtValue> Run(int[] tokens, string[] wanted, bool usesCache)
    {
        using var ids = OrtValue.CreateTensorValueFromMemory(Array.ConvertAll(tokens, id => (long)id), [1, tokens.Length]);
        using var branch = OrtValue.CreateTensorValueFromMemory([usesCache], [1]);
        OrtValue[] inputs =
        [
            .. decoder.InputNames.Select(name => name switch
            {
                "input_ids" => ids,
                "encoder_hidden_states" => encoded[0],
                "use_cache_branch" => branch,
                _ when !usesCache => noPast,
                _ => (name.Contains("encoder", StringComparison.Ordinal) ? firstStep : latestStep)!
                    [Array.IndexOf(outputs, name.Replace(Past, Present, StringComparison.Ordinal))],
            }),
        ];
        return decoder.Run(run, decoder.InputNames, inputs, wanted);
    }
}
