using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using Readback.Decoding;

namespace Readback.Moonshine;

/// <summary>The model's encoder and decoder in ONNX Runtime, each run on the calling thread alone.</summary>
internal sealed class Transformer : IDisposable
{
    /// <summary>The encoder throws on a very short input, and hears a first word badly with no quiet before it.</summary>
    private const int MinSamples = 16_000, PaddingSamples = 1600;
    private const float Peak = 0.5f;

    private readonly InferenceSession encoder;
    private readonly InferenceSession decoder;

    public Transformer(string encoderPath, string decoderPath)
    {
        OrtEnv.Instance().DisableTelemetryEvents();
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            EnableCpuMemArena = false,
            EnableMemoryPattern = false,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        options.AddSessionConfigEntry("session.intra_op.allow_spinning", "0");

        // The encoder fits into the memory that the decoder needs only while it loads.
        decoder = Released(() => new InferenceSession(Released(() => DecoderGraph.Load(decoderPath)), options));
        encoder = new InferenceSession(encoderPath, options);
    }

    /// <param name="audio">At <see cref="Recognizer.SampleRate"/>, and at any level.</param>
    public EncodedAudio Encode(ReadOnlySpan<float> audio)
    {
        var samples = new float[Math.Max(MinSamples, audio.Length + 2 * PaddingSamples)];
        audio.CopyTo(samples.AsSpan(PaddingSamples));
        var peak = Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples));
        TensorPrimitives.Multiply(samples, Peak / Math.Max(1e-6f, peak), samples);
        using var input = OrtValue.CreateTensorValueFromMemory(samples, [1, samples.Length]);
        using var run = new RunOptions();
        var encoded = encoder.Run(run, ["input_values"], [input], encoder.OutputNames);
        return new EncodedAudio(decoder, encoded) { Audio = audio.ToArray() };
    }

    public void Dispose()
    {
        encoder.Dispose();
        decoder.Dispose();
    }

    /// <summary>Each step of loading leaves 20 MB of weights behind, which would otherwise add to the next step's peak.</summary>
    private static T Released<T>(Func<T> load)
    {
        var loaded = load();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return loaded;
    }
}
