namespace Readback.Benchmarks;

/// <summary>A folder that is deleted afterwards.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("readback-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Text(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Wav(string name, float[] samples)
    {
        WavWriter.Save(this[name], samples);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
