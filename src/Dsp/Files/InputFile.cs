using System.Text;
using System.Text.Unicode;

namespace Readback.Dsp;

/// <summary>Opens users' files, turning the ways that can fail into one line that names the file.</summary>
internal static class InputFile
{
    private const int Windows1252 = 1252;

    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw new ReadbackException($"{path}: {Describe(path, error)}", error);
        }
    }

    /// <summary>Reads UTF-8, UTF-16 or Windows-1252 text, with every line ending turned into a line feed.</summary>
    public static string ReadText(string path, int maxBytes)
    {
        using var file = Open(path);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = file.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > maxBytes)
                throw new ReadbackException($"{path}: the file is over the limit of {maxBytes >> 20} MB");
        }

        bytes.Position = 0;
        var unmarked = GuessEncoding(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        using var reader = new StreamReader(bytes, unmarked, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return text.Contains('\0') ? throw new ReadbackException($"{path}: this is not a text file") : text;
    }

    public static bool IsFileError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static string Describe(string path, Exception error) => error switch
    {
        _ when Directory.Exists(path) => "this is a folder, not a file",
        FileNotFoundException => "no such file",
        DirectoryNotFoundException => "no such file or folder",
        UnauthorizedAccessException => "permission denied",
        ArgumentException => "this is not a valid file name",
        _ => error.Message,
    };

    private static Encoding GuessEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
    };
}
