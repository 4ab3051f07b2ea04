using Microsoft.VisualBasic.FileIO;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Reads tables with a header. Tabs separate their columns, or else the commas or semicolons of a spreadsheet.</summary>
internal static class Table
{
    private const int MostBytes = 256 << 20;

    /// <summary>
    /// The named columns of each row that is not blank, in the order asked for. A name that ends in "?" may be missing from the
    /// header, and from the end of a row.
    /// </summary>
    public static List<string[]> Read(string path, params string[] columns)
    {
        var names = Array.ConvertAll(columns, column => column.TrimEnd('?'));
        var lines = Split(path).Where(line => line.Fields.Any(field => field.Length > 0)).ToList();
        if (lines.Count < 2)
            throw new ReadbackException($"{path}: it needs the header '{string.Join("<tab>", names)}' and at least one row");

        var header = Array.ConvertAll(lines[0].Fields, field => field.ToLowerInvariant());
        var places = Array.ConvertAll(names, name => Array.IndexOf(header, name));
        var needed = names.Intersect(columns).ToList();
        if (needed.Except(header).FirstOrDefault() is { } missing)
            throw new ReadbackException(
                $"{path}:{lines[0].Number}: the header has no column '{missing}' (columns are separated by tabs)");

        var rows = new List<string[]>();
        foreach (var (number, fields) in lines.Skip(1))
        {
            if (needed.Exists(name => Array.IndexOf(header, name) >= fields.Length)
                || fields.Skip(header.Length).Any(field => field != ""))
                throw new ReadbackException(
                    $"{path}:{number}: the row has {fields.Length} columns, and the header {header.Length}");
            rows.Add(Array.ConvertAll(places, place => fields.ElementAtOrDefault(place) ?? ""));
        }

        return rows;
    }

    /// <summary>Where a path that is written in a file points.</summary>
    public static string Resolve(string file, string relativePath) =>
        Path.Combine(Path.GetDirectoryName(file) ?? "", relativePath.Replace('\\', '/'));

    private static IEnumerable<Line> Split(string path)
    {
        var text = InputFile.ReadText(path, MostBytes);
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.IndexOf('\n') is > 0 and var end)
            text = text[end..];
        var separator = text.TrimStart().TakeWhile(character => character != '\n')
            .FirstOrDefault(character => character is '\t' or ',' or ';');
        return separator is ',' or ';'
            ? SplitQuoted(text, separator, path)
            : text.Split('\n').Select(
                (line, i) => new Line(i + 1, [.. line.Split('\t', StringSplitOptions.TrimEntries).Select(Unquote)]));
    }

    private static List<Line> SplitQuoted(string text, char separator, string path)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [$"{separator}"] };
        var lines = new List<Line>();
        try
        {
            for (var number = parser.LineNumber; parser.ReadFields() is { } fields; number = parser.LineNumber)
                lines.Add(new Line(number, fields));
            return lines;
        }
        catch (MalformedLineException error)
        {
            throw new ReadbackException($"{path}:{error.LineNumber}: the row's quotes do not match", error);
        }
    }

    /// <summary>
    /// Between tabs a quote is text, unless a spreadsheet has wrapped the field in them and doubled those inside.
    /// </summary>
    private static string Unquote(string field) =>
        field is ['"', .. var inside, '"'] && !inside.Replace("\"\"", "", StringComparison.Ordinal).Contains('"')
            ? inside.Replace("\"\"", "\"", StringComparison.Ordinal)
            : field;

    private sealed record Line(long Number, string[] Fields);
}
