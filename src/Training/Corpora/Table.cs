using System.Text.RegularExpressions;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Reads tables with a header. Tabs separate their columns, or else the commas or semicolons of a spreadsheet.</summary>
internal static class Table
{
    private const int MaxBytes = 256 << 20;

    /// <summary>
    /// The named columns of each row that is not blank, in the order asked for. A name that ends in "?" may be missing from the
    /// header, and from the end of a row.
    /// </summary>
    public static List<string[]> Read(string path, params string[] columns)
    {
        var names = Array.ConvertAll(columns, column => column.TrimEnd('?'));
        var lines = Split(InputFile.ReadText(path, MaxBytes)).Where(line => line.Fields.Any(field => field.Length > 0)).ToList();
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

    /// <summary>
    /// A spreadsheet wraps a field in quotes, and doubles those inside. Any other quote is text, and so are two in different
    /// rows.
    /// </summary>
    private static IEnumerable<Line> Split(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.IndexOf('\n') is > 0 and var end)
            text = text[end..];
        var separator = text.TrimStart().TakeWhile(character => character != '\n').FirstOrDefault(",;\t".Contains, '\t');
        var wrapped = $"""(?:"(?<quoted>(?>[^"\t\n]+|""|\n(?![^"\n]*{separator}))*)")""";
        var field = new Regex($"""\G *(?>{wrapped} *(?=[{separator}\n])|[^{separator}\n]*)(?s:.)""");
        var (number, lines, fields) = (1, 0, new List<string>());
        foreach (Match match in field.Matches($"{text}\n"))
        {
            var quoted = match.Groups["quoted"];
            fields.Add(
                (quoted.Success ? quoted.Value.Replace("\"\"", "\"", StringComparison.Ordinal) : match.Value[..^1]).Trim());
            lines += match.ValueSpan.Count('\n');
            if (!match.ValueSpan.EndsWith('\n'))
                continue;
            yield return new Line(number, [.. fields]);
            (number, fields) = (lines + 1, []);
        }
    }

    private sealed record Line(int Number, string[] Fields);
}
