using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Mel-frequency cepstral coefficients: the start of the orthonormal DCT-II of a log-mel spectrum.</summary>
internal static class Cepstrum
{
    public const int Coefficients = 13;
    private const int Bands = MelFilterBank.Bands;

    private static readonly float[] Basis =
    [
        .. from k in Enumerable.Range(0, Coefficients)
           from band in Enumerable.Range(0, Bands)
           select MathF.Sqrt((k == 0 ? 1f : 2f) / Bands) * MathF.Cos(MathF.PI * k * (band + 0.5f) / Bands),
    ];

    public static void FromLogMel(ReadOnlySpan<float> logMel, Span<float> cepstrum)
    {
        for (var k = 0; k < Coefficients; k++)
            cepstrum[k] = TensorPrimitives.Dot(logMel, Basis.AsSpan(k * Bands, Bands));
    }
}
