using System.Numerics.Tensors;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>The <see cref="UnitFrame"/> of every 5 ms of a voice's recordings, at a byte for each value.</summary>
/// <param name="Least">For each feature, the value of code 0.</param>
/// <param name="Steps">For each feature, what one more adds.</param>
internal sealed record UnitFeatures(byte[] Codes, float[] Least, float[] Steps)
{
    private const int Width = UnitFrame.Width;

    /// <summary>About 0.15 dB. A finer step for a cepstrum would only make the file larger.</summary>
    private const float MinCepstralStep = 1 / 64f;

    public static UnitFeatures Of(float[] values)
    {
        var columns = Enumerable.Range(0, Width).Select(d => Enumerable.Range(0, values.Length / Width).Select(t => values[t * Width + d]));
        float[] least = [.. columns.Select(column => column.Min())];
        float[] steps =
        [
            .. columns.Select((column, d) =>
                d >= UnitFrame.Voicing ? 1 : Math.Max((column.Max() - least[d]) / byte.MaxValue, d < UnitFrame.Cepstra ? MinCepstralStep : 1e-6f)),
        ];
        return new UnitFeatures([.. values.Select((value, i) => (byte)MathF.Round((value - least[i % Width]) / steps[i % Width]))], least, steps);
    }

    /// <summary>Each frame is stored as its difference from the one before, which compresses to a third.</summary>
    public static UnitFeatures Read(BinaryReader reader, int version)
    {
        if (version == 1)
            return Of(reader.ReadArray<float>());
        var codes = reader.ReadArray<byte>();
        for (var i = Width; i < codes.Length; i++)
            codes[i] += codes[i - Width];
        return new UnitFeatures(codes, reader.ReadArray<float>(), reader.ReadArray<float>());
    }

    /// <summary>Before the first frame and after the last, it repeats them.</summary>
    public float[] Decode(int first, int frames)
    {
        var values = new float[frames * Width];
        for (var t = 0; t < frames; t++)
        {
            var frame = values.AsSpan(t * Width, Width);
            TensorPrimitives.ConvertTruncating<byte, float>(Codes.AsSpan(Math.Clamp((first + t) * Width, 0, Codes.Length - Width), Width), frame);
            TensorPrimitives.MultiplyAdd(frame, Steps, Least, frame);
        }

        return values;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Codes.Select((code, i) => (byte)(code - (i < Width ? 0 : Codes[i - Width]))).ToArray());
        writer.WriteArray(Least);
        writer.WriteArray(Steps);
    }
}
