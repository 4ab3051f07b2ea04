using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Convolves whole signals with impulse responses of up to half its size, by overlap and add.</summary>
internal sealed class Convolver(int size)
{
    private readonly RealFft blockSpectrum = new(size);
    private readonly RealFft responseSpectrum = new(size);
    private readonly float[] block = new float[size];

    /// <summary>Filters in place; what would ring on past the end is dropped.</summary>
    public void Apply(Span<float> signal, ReadOnlySpan<float> response)
    {
        response = response[..Math.Min(response.Length, size / 2)];
        responseSpectrum.Forward(response);
        var hop = size - response.Length;

        // From the end backwards, so that a block's tail lands on samples that are already output.
        for (var start = (signal.Length - 1) / hop * hop; start >= 0; start -= hop)
        {
            var input = signal.Slice(start, Math.Min(hop, signal.Length - start));
            blockSpectrum.Forward(input);
            blockSpectrum.MultiplyBy(responseSpectrum);
            blockSpectrum.Inverse(block);
            input.Clear();
            var output = signal.Slice(start, Math.Min(size, signal.Length - start));
            TensorPrimitives.Add(output, block.AsSpan(0, output.Length), output);
        }
    }
}
