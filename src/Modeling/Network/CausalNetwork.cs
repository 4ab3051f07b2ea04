using System.Numerics.Tensors;

namespace Readback.Modeling;

/// <summary>
/// One residual block, as in a deep FSMN (Zhang et al. 2018): each channel is filtered over its own past, which is a causal
/// depthwise convolution, and the result is normalised and passed through a two-layer perceptron.
/// </summary>
/// <param name="Memory">One row of channel weights for each of <see cref="Taps"/> steps, the present one first.</param>
internal sealed record MemoryBlock(float[] Memory, DenseLayer Expand, DenseLayer Project)
{
    public const int Taps = 8;
}

/// <summary>
/// The neural scorer and speech gate. Every 30 ms it scores the senones of the step <see cref="DelaySteps"/> before,
/// so a frame is judged with at most 80 ms of what followed it.
/// </summary>
/// <param name="Head">A log-likelihood for each senone, then padding; the last output is the log-odds of speech.</param>
internal sealed record CausalNetwork(DenseLayer Stem, MemoryBlock[] Blocks, DenseLayer Head)
{
    public const int DelaySteps = 2;

    /// <summary>The weight of an output as the score of one 10 ms frame. Neighbouring frames are far from independent.</summary>
    public const float AcousticScale = 0.2f;

    /// <summary>Whether normalised values are rounded to 8 bits as it runs, for speed. This is not stored.</summary>
    public bool IsCoarse { get; init; }

    public static CausalNetwork Read(BinaryReader reader) => new(
        DenseLayer.Read(reader),
        reader.ReadEach(block => new MemoryBlock(block.ReadArray<float>(), DenseLayer.Read(block), DenseLayer.Read(block))),
        DenseLayer.Read(reader));

    /// <summary>RMS normalisation: scales to a root mean square of 1, and returns the factor.</summary>
    public static float Normalize(ReadOnlySpan<float> values, Span<float> normalized)
    {
        var factor = 1 / MathF.Sqrt(TensorPrimitives.SumOfSquares(values) / values.Length + 1e-5f);
        TensorPrimitives.Multiply(values, factor, normalized);
        return factor;
    }

    /// <summary>A copy, which may be changed and given to <see cref="With"/>.</summary>
    public SpeakerDependentWeights CopySpeakerDependent()
    {
        var (weights, biases) = Stem.Dequantize();
        return new SpeakerDependentWeights(
            weights,
            biases,
            [.. Blocks.Select(
                block => new SpeakerDependentBlock([.. block.Memory], [.. block.Expand.Biases], [.. block.Project.Biases]))]);
    }

    /// <summary>A network that shares all its other weights with this one.</summary>
    public CausalNetwork With(SpeakerDependentWeights adapted) => new(
        DenseLayer.Quantize(adapted.StemWeights, adapted.StemBiases),
        [
            .. Blocks.Zip(adapted.Blocks, (block, own) =>
                new MemoryBlock(
                    own.Memory, block.Expand.WithBiases(own.ExpandBiases), block.Project.WithBiases(own.ProjectBiases))),
        ],
        Head);

    public void Write(BinaryWriter writer)
    {
        Stem.Write(writer);
        writer.WriteEach(Blocks, block =>
        {
            writer.WriteArray(block.Memory);
            block.Expand.Write(writer);
            block.Project.Write(writer);
        });
        Head.Write(writer);
    }
}
