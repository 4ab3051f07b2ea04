using NAudio.Wave;

namespace Readback.Dsp;

/// <summary>Writes 16 kHz, 16-bit mono WAV. The file appears only on <see cref="Commit"/>.</summary>
internal sealed class WavWriter : IDisposable
{
    private readonly AtomicFile file;
    private readonly WaveFileWriter writer;

    public WavWriter(string path)
    {
        file = new AtomicFile(path);
        writer = new WaveFileWriter(file.Stream, new WaveFormat(Timing.SampleRate, 16, 1));
    }

    public static void Save(string path, ReadOnlySpan<float> samples)
    {
        using var wav = new WavWriter(path);
        wav.Write(samples);
        wav.Commit();
    }

    public void Write(ReadOnlySpan<float> samples)
    {
        foreach (var sample in samples)
            writer.WriteSample(Math.Clamp(sample, -1, 1));
    }

    public void Commit()
    {
        writer.Dispose();
        file.Commit();
    }

    public void Dispose()
    {
        writer.Dispose();
        file.Dispose();
    }
}
