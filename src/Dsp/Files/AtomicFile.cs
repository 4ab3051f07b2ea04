namespace Readback.Dsp;

/// <summary>A file that replaces its target only when committed, so that a failure never leaves half of one.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly string draftPath;

    public AtomicFile(string path)
    {
        this.path = path;
        try
        {
            if (Directory.Exists(path))
                throw new IOException();
            draftPath = $"{Path.GetFullPath(path)}.{Guid.NewGuid():N}.tmp";
            Stream = new FileStream(draftPath, FileMode.CreateNew, FileAccess.Write);
        }
        catch (Exception error) when (InputFile.IsFileError(error))
        {
            throw CannotWrite(error);
        }
    }

    public Stream Stream { get; }

    /// <summary>Finds out now, and not after an hour's work, whether a file can be written.</summary>
    public static void CheckWritable(string path) => new AtomicFile(path).Dispose();

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    public void Commit()
    {
        try
        {
            Stream.Dispose();
            File.Move(draftPath, path, overwrite: true);
        }
        catch (Exception error) when (InputFile.IsFileError(error))
        {
            throw CannotWrite(error);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(draftPath);
    }

    private ReadbackException CannotWrite(Exception error) =>
        new($"{path}: cannot write: {InputFile.Describe(path, error)}", error);
}
