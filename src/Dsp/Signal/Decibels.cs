using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>Levels and their conversions.</summary>
internal static class Decibels
{
    private const float MinPower = 1e-20f;

    public static float ToAmplitude(float decibels) => MathF.Pow(10, decibels / 20);

    public static float FromPower(float power) => 10 * MathF.Log10(power + MinPower);

    public static float MeanPower(ReadOnlySpan<float> samples) =>
        samples.IsEmpty ? 0 : TensorPrimitives.SumOfSquares(samples) / samples.Length;

    /// <summary>The mean power in decibels relative to a full-scale square wave.</summary>
    public static float Level(ReadOnlySpan<float> samples) => FromPower(MeanPower(samples));
}
