using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>A probability mass function over evenly spaced values.</summary>
internal sealed record Histogram(float Min, float Max, float[] Masses)
{
    /// <summary>Each value is spread over its neighbours with a Gaussian kernel, because the values are few.</summary>
    /// <param name="smoothing">The kernel's standard deviation, in bins.</param>
    public static Histogram Of(IEnumerable<float> values, float min, float max, int bins, float smoothing = 0.7f)
    {
        var masses = new float[bins];
        foreach (var value in values.DefaultIfEmpty((min + max) / 2))
        {
            var place = (Math.Clamp(value, min, max) - min) / (max - min) * (bins - 1);
            for (var bin = 0; bin < bins; bin++)
                masses[bin] += MathF.Exp(-0.5f * MathF.Pow((bin - place) / smoothing, 2));
        }

        var total = masses.Sum();
        return new Histogram(min, max, [.. masses.Select(mass => mass / total)]);
    }

    public static Histogram Read(BinaryReader reader) => new(reader.ReadSingle(), reader.ReadSingle(), reader.ReadArray<float>());

    public float Draw(Random random) => float.Lerp(Min, Max, random.Weighted(Masses) / (Masses.Length - 1f));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Min);
        writer.Write(Max);
        writer.WriteArray(Masses);
    }
}
