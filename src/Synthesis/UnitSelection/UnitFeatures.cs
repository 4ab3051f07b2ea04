using System.Numerics;
using System.Numerics.Tensors;
using Readback.Dsp;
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
        var (least, most, steps) = (values[..Width], values[..Width], new float[Width]);
        for (var at = 0; at < values.Length; at += Width)
        {
            TensorPrimitives.Min<float>(least, values.AsSpan(at, Width), least);
            TensorPrimitives.Max<float>(most, values.AsSpan(at, Width), most);
        }

        for (var d = 0; d < Width; d++)
        {
            var finest = d < UnitFrame.Cepstra ? MinCepstralStep : d == UnitFrame.LogF0 ? 1e-6f : 1;
            steps[d] = Math.Max((most[d] - least[d]) / byte.MaxValue, finest);
        }

        byte[] codes = [.. values.Select((value, i) => (byte)MathF.Round((value - least[i % Width]) / steps[i % Width]))];
        return new UnitFeatures(codes, least, steps);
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
        var (codes, values) = (new byte[frames * Width], new float[frames * Width]);
        for (var at = 0; at < codes.Length; at += Width)
            Codes.AsSpan(Math.Clamp(first * Width + at, 0, Codes.Length - Width), Width).CopyTo(codes.AsSpan(at));
        TensorPrimitives.ConvertTruncating<byte, float>(codes, values);
        var vectors = values.AsVectors();
        var steps = Steps.AsVectors();
        var least = Least.AsVectors();
        for (var i = 0; i < vectors.Length; i++)
            vectors[i] = vectors[i] * steps[i % (Width / Vector<float>.Count)] + least[i % (Width / Vector<float>.Count)];
        return values;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Codes.Select((code, i) => (byte)(code - (i < Width ? 0 : Codes[i - Width]))).ToArray());
        writer.WriteArray(Least);
        writer.WriteArray(Steps);
    }
}
