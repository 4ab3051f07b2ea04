using System.Numerics.Tensors;
using System.Security.Cryptography;
using System.Text;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>An utterance in memory, at 16 bits and with its peak at full scale.</summary>
/// <param name="Corpus">Which of the manifests it came from.</param>
internal sealed record Recording(Utterance Utterance, int Corpus, short[] Samples)
{
    public double Seconds => (double)Samples.Length / Timing.SampleRate;

    /// <summary>
    /// Decodes a manifest's recordings, or reads them from the cache if that was done before. Bad ones are skipped.
    /// </summary>
    public static Recording[] LoadAll(string manifest, int corpus, string? cacheFolder, TrainingMonitor monitor)
    {
        var utterances = Manifest.Read(manifest);
        var cache = cacheFolder is null ? null : Path.Combine(cacheFolder, $"{Fingerprint(utterances)}.samples");
        short[][] audio;
        if (File.Exists(cache))
        {
            using var reader = new BinaryReader(InputFile.Open(cache));
            audio = reader.ReadEach(BinaryArrays.ReadArray<short>);
        }
        else
        {
            audio = monitor.Map($"Reading {Path.GetFileName(manifest)}", utterances, utterance => Decode(utterance, monitor));
            if (cache is not null)
                AtomicFile.Write(cache, stream => Write(new BinaryWriter(stream), audio));
        }

        Recording[] usable =
        [
            .. utterances.Zip(audio, (utterance, samples) => new Recording(utterance, corpus, samples))
            .Where(r => r.Samples.Length > 0),
        ];
        return usable.Length > 0 ? usable : throw new ReadbackException($"{manifest}: none of its recordings can be used");
    }

    /// <summary>A name that changes when any of the recordings or transcripts does.</summary>
    public static string Fingerprint(IEnumerable<Utterance> utterances)
    {
        var lines = utterances.Select(
            utterance => $"{Path.GetFullPath(utterance.Audio)}\t{SizeOf(utterance.Audio)}\t{utterance.Text}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))))[..16];

        static long SizeOf(string path) => File.Exists(path) ? new FileInfo(path).Length : -1;
    }

    public static short[] ToFullScale(float[] samples)
    {
        var (scaled, rounded) = (new float[samples.Length], new short[samples.Length]);
        TensorPrimitives.Divide<float>(samples, Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples)), scaled);
        TensorPrimitives.Multiply<float>(scaled, short.MaxValue, scaled);
        TensorPrimitives.Round<float>(scaled, scaled);
        TensorPrimitives.ConvertSaturating<float, short>(scaled, rounded);
        return rounded;
    }

    public float[] ToFloats() => ToFloats(Samples);

    /// <summary>The 10 ms at the centre of each of some frames, and then some more samples.</summary>
    public float[] ToFloats(int firstFrame, int frames, int moreSamples = 0) =>
        ToFloats(Samples.AsSpan((int)Timing.FirstSampleOf(firstFrame), frames * Timing.FrameShift + moreSamples));

    private static float[] ToFloats(ReadOnlySpan<short> samples)
    {
        var floats = new float[samples.Length];
        TensorPrimitives.ConvertTruncating<short, float>(samples, floats);
        TensorPrimitives.Divide<float>(floats, short.MaxValue, floats);
        return floats;
    }

    private static void Write(BinaryWriter writer, short[][] audio) => writer.WriteEach(audio, writer.WriteArray);

    private static short[] Decode(Utterance utterance, TrainingMonitor monitor)
    {
        try
        {
            var samples = AudioReader.ReadAll(utterance.Audio);
            if (samples.Length < Timing.FrameLength || !samples.AsSpan().ContainsAnyExcept(0))
                throw new ReadbackException($"{utterance.Audio}: it is silent");
            if (utterance.Words.Length == 0)
                throw new ReadbackException($"{utterance.Audio}: its transcript has no words");
            return ToFullScale(samples);
        }
        catch (ReadbackException error)
        {
            monitor.Note($"skipped {error.Message}");
            return [];
        }
    }
}
