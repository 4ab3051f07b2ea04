using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// A unit voice's recordings, end to end, in block ADPCM: four bits a sample, and a byte for each 2 ms that names its predictor
/// and its step. They are decoded only as they are spoken. Opus or G.722 would cost about as much to decode as all the rest of
/// synthesis.
/// </summary>
/// <param name="plain">The samples of a voice of version 1, which has no codes.</param>
internal sealed class UnitAudio(byte[] codes, short[]? plain = null)
{
    private const int BlockSamples = 32, BlockBytes = 1 + BlockSamples / 2;
    private const int StepBits = 5, MaxCode = 7;

    /// <summary>Every predictor forgets its past within so many samples, so decoding can begin anywhere.</summary>
    private const int RunUpSamples = 256;

    /// <summary>The weights of the last sample and of the one before: for vowels, for no correlation, and for hiss.</summary>
    private static readonly (float Last, float Earlier)[] Predictors =
        [(1.88f, -0.92f), (1.75f, -0.85f), (1.5f, -0.8f), (1.2f, -0.45f), (0.85f, 0), (0.5f, -0.6f), (0, 0), (-0.8f, -0.5f)];

    private static readonly float[] Steps = [.. Enumerable.Range(0, 1 << StepBits).Select(i => MathF.Pow(2, 0.42f * i - 15))];

    public static UnitAudio Encode(float[] samples)
    {
        var codes = new byte[(samples.Length / BlockSamples + 1) * BlockBytes];
        var (block, trial, past) = (new float[BlockSamples], new byte[BlockBytes], default(Past));
        for (var at = 0; at < codes.Length; at += BlockBytes)
        {
            samples.CopyPadded(at / BlockBytes * BlockSamples, block);
            var (least, before) = (float.PositiveInfinity, past);
            for (var predictor = 0; predictor < Predictors.Length; predictor++)
            {
                if (Quantize(block, predictor, before, trial) is var (error, after) && error >= least)
                    continue;
                (least, past) = (error, after);
                trial.CopyTo(codes, at);
            }
        }

        return new UnitAudio(codes);
    }

    public static UnitAudio Read(BinaryReader reader, int version) =>
        version == 1 ? new([], reader.ReadArray<short>()) : new(reader.ReadArray<byte>());

    /// <summary>With zeros for what is outside the recordings.</summary>
    public float[] Decode(int start, int length)
    {
        var (samples, past) = (new float[length], default(Past));
        var end = Math.Min(start + length, plain?.Length ?? codes.Length / BlockBytes * BlockSamples);
        for (var at = Math.Max(0, start - RunUpSamples); at < end; at++)
        {
            past = new Past(plain is null ? SampleAt(at, past) : (float)plain[at] / short.MaxValue, past.Last);
            if (at >= start)
                samples[at - start] = past.Last;
        }

        return samples;
    }

    public void Write(BinaryWriter writer) =>
        writer.WriteArray(
            plain is null ? codes : throw new InvalidOperationException("A voice of version 1 is not written again."));

    /// <summary>Codes a block with the smallest step that holds its residual, and returns the squared error.</summary>
    private static (float Error, Past After) Quantize(float[] block, int predictor, Past past, Span<byte> bytes)
    {
        Span<float> residual = stackalloc float[BlockSamples];
        for (var (i, ideal) = (0, past); i < BlockSamples; ideal = new Past(block[i++], ideal.Last))
            residual[i] = block[i] - ideal.Predict(predictor);
        var found = Array.BinarySearch(Steps, Math.Abs(TensorPrimitives.MaxMagnitude<float>(residual)) / (MaxCode + 1));
        var (step, error) = (Math.Min(found < 0 ? ~found : found, Steps.Length - 1), 0f);

        bytes.Clear();
        bytes[0] = (byte)(predictor << StepBits | step);
        for (var i = 0; i < BlockSamples; i++)
        {
            var code = (int)Math.Clamp(MathF.Round((block[i] - past.Predict(predictor)) / Steps[step]), ~MaxCode, MaxCode);
            bytes[1 + i / 2] |= (byte)((code - ~MaxCode) << 4 * (i % 2));
            past = new Past(past.Predict(predictor) + code * Steps[step], past.Last);
            error += (block[i] - past.Last) * (block[i] - past.Last);
        }

        return (error, past);
    }

    private float SampleAt(int place, Past past)
    {
        var (header, i) = (place / BlockSamples * BlockBytes, place % BlockSamples);
        var code = (codes[header + 1 + i / 2] >> 4 * (i % 2) & 15) + ~MaxCode;
        return past.Predict(codes[header] >> StepBits) + code * Steps[codes[header] % Steps.Length];
    }

    private readonly record struct Past(float Last, float Earlier)
    {
        public float Predict(int predictor) => Predictors[predictor].Last * Last + Predictors[predictor].Earlier * Earlier;
    }
}
