using System.Buffers;
using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using Tensors = Microsoft.ML.OnnxRuntime.IDisposableReadOnlyCollection<Microsoft.ML.OnnxRuntime.OrtValue>;

namespace Readback.Moonshine;

/// <summary>A stretch of audio that has been through the encoder, and that the decoder predicts tokens for.</summary>
internal sealed class EncodedAudio(InferenceSession decoder, Tensors encoded) : IDisposable
{
    private const int Heads = 8, HeadSize = 36;
    private const string Past = "past_key_values", Present = "present";

    /// <summary>In nats, over the likeliest first word.</summary>
    private const float MinOddsOfNothing = 4;

    private readonly List<float[]> rows = [];
    private readonly RunOptions run = new();
    private readonly OrtValue noPast = OrtValue.CreateTensorValueFromMemory(Array.Empty<float>(), [1, Heads, 0, HeadSize]);
    private readonly string[] outputs = [.. decoder.OutputNames];

    public required float[] Audio { get; init; }

    /// <summary>For each token of a whole text, the probabilities of the next one. They are valid until the next call.</summary>
    public float[][] Predict(int[] tokens)
    {
        using var result = Run(tokens, outputs[..1]);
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

    /// <summary>Greedy decoding: the tokens that follow some, up to the end of the text.</summary>
    public IEnumerable<int> Continue(int[] opening)
    {
        // The first step has the keys and values of the audio, and the latest those of the tokens so far.
        using var first = Run(opening, outputs);
        var latest = first;
        try
        {
            var token = Likeliest(first, isFirstWord: opening is [Vocabulary.Start]);
            for (; token != Vocabulary.End; token = Likeliest(latest, isFirstWord: false))
            {
                yield return token;
                var earlier = latest;
                latest = Run([token], outputs, (first, earlier));
                if (earlier != first)
                    earlier.Dispose();
            }
        }
        finally
        {
            if (latest != first)
                latest.Dispose();
        }
    }

    public void Dispose()
    {
        foreach (var owned in (IDisposable[])[noPast, run, encoded])
            owned.Dispose();
        rows.ForEach(row => ArrayPool<float>.Shared.Return(row));
        rows.Clear();
    }

    /// <summary>
    /// A text can begin in many ways and be empty in only one, so that may be the likeliest first token of real speech.
    /// </summary>
    private static int Likeliest(Tensors step, bool isFirstWord)
    {
        const int FirstWord = Vocabulary.End + 1;
        var logits = step[0].GetTensorDataAsSpan<float>()[^(int)step[0].GetTensorTypeAndShape().Shape[^1]..];
        var best = FirstWord + TensorPrimitives.IndexOfMax(logits[FirstWord..]);
        return logits[best] > logits[Vocabulary.End] - (isFirstWord ? MinOddsOfNothing : 0) ? best : Vocabulary.End;
    }

    private Tensors Run(int[] tokens, string[] wanted, (Tensors OfAudio, Tensors OfTokens)? cache = null)
    {
        using var ids = OrtValue.CreateTensorValueFromMemory(Array.ConvertAll(tokens, id => (long)id), [1, tokens.Length]);
        using var branch = OrtValue.CreateTensorValueFromMemory([cache is not null], [1]);
        OrtValue[] inputs =
        [
            .. decoder.InputNames.Select(name => name switch
            {
                "input_ids" => ids,
                "encoder_hidden_states" => encoded[0],
                "use_cache_branch" => branch,
                _ when cache is null => noPast,
                _ => (name.Contains("encoder", StringComparison.Ordinal) ? cache.Value.OfAudio : cache.Value.OfTokens)
                    [Array.IndexOf(outputs, name.Replace(Past, Present, StringComparison.Ordinal))],
            }),
        ];
        return decoder.Run(run, decoder.InputNames, inputs, wanted);
    }
}
