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

        var text = Decode(bytes.ToArray()).TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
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

    private static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ => DecodeNarrow(bytes),
    };

    /// <summary>Whatever is not UTF-8 is Windows-1252, so a file that was edited in both comes out right too.</summary>
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes)
    {
        var (text, length) = (new char[bytes.Length], 0);
        while (true)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (read == bytes.Length)
                return new string(text, 0, length);
            length += CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!.GetChars(
                bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }
}
