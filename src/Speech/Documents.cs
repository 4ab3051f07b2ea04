using System.Text;
using System.Text.Unicode;
using System.Xml;
using System.Xml.Linq;

namespace Readback.Speech;

/// <summary>Finds and reads the grammars, prompts and lexicons that a program names. Nothing is ever fetched.</summary>
internal static class Documents
{
    public const int MaxDepth = 200;

    private const int MaxBytes = 16 << 20;
    private const int Windows1252 = 1252;

    /// <summary>The full path of a file that is named by a path or by a URI, with either kind of slash.</summary>
    /// <param name="basePath">The file, or the folder ending in a slash, that a relative name starts from.</param>
    public static string PathOf(string name, string? basePath = null)
    {
        if (name.Contains(':', StringComparison.Ordinal) && Uri.TryCreate(name, UriKind.Absolute, out var uri))
        {
            name = uri.IsFile
                ? uri.LocalPath
                : throw new NotSupportedException($"Readback fetches nothing. Save '{name}' as a file, and name that.");
        }

        var folder = Path.GetDirectoryName(basePath) ?? Environment.CurrentDirectory;
        string[] spellings = [name, Uri.UnescapeDataString(name).Replace('\\', '/')];
        var paths = Array.ConvertAll(spellings, spelling => Path.GetFullPath(spelling, folder));
        return Array.Find(paths, Path.Exists) ?? paths[^1];
    }

    public static string ReadText(string path)
    {
        using var file = File.OpenRead(path);
        return ReadText(file, path);
    }

    /// <summary>Reads UTF-8, UTF-16 or Windows-1252, whichever it is and whatever it declares.</summary>
    public static string ReadText(Stream stream, string name)
    {
        using var copy = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            copy.Write(block, 0, count);
            if (copy.Length > MaxBytes)
                throw new FormatException($"{name}: it is over the limit of {MaxBytes >> 20} MB");
        }

        var bytes = copy.ToArray();
        var encoding = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    /// <exception cref="FormatException">It is not XML, or is too deep.</exception>
    public static XElement ParseXml(string text, string name)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            IgnoreComments = true,
            LineNumberOffset = text.AsSpan(0, text.Length - text.AsSpan().TrimStart().Length).Count('\n'),
        };
        try
        {
            // A tree that is very deep takes very long to build, so the depth is checked without one.
            using var scout = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            while (scout.Read())
            {
                if (scout.Depth > MaxDepth)
                    throw new FormatException($"{name}: it is nested deeper than the limit of {MaxDepth}");
            }

            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new FormatException($"{name}: this is not well-formed XML: {error.Message}", error);
        }
    }

    /// <summary>The element that a reader is on, or comes to first.</summary>
    public static XElement ParseXml(XmlReader reader, string name)
    {
        reader.MoveToContent();
        return ParseXml(reader.ReadOuterXml(), name);
    }
}
