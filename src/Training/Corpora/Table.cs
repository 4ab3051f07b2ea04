using System.Text.RegularExpressions;
using Readback.Dsp;

namespace Readback.Training;

/// <summary>Reads tables with a header. Tabs separate their columns, or else the commas or semicolons of a spreadsheet.</summary>
internal static class Table
{
    private const int MaxBytes = 256 << 20;
    private const int MaxTitleLines = 50;

    /// <summary>
    /// The named columns of each row that is not blank, in the order asked for. A name that ends in "?" may be missing from the
    /// header, and from the end of a row.
    /// </summary>
    public static List<string[]> Read(string path, params string[] columns)
    {
        var names = Array.ConvertAll(columns, column => column.TrimEnd('?'));
        var needed = names.Intersect(columns).ToList();
        var text = InputFile.ReadText(path, MaxBytes).Split('\n');
        var (top, separator, header) = FindHeader(text, names);
        var lines = Split(string.Join('\n', text[top..]), separator, firstNumber: top + 1)
            .Where(line => line.Fields.Any(field => field.Length > 0))
            .ToList();
        if (lines.Count < 2)
            throw new ReadbackException($"{path}: it needs the header '{string.Join("<tab>", names)}' and at least one row");
        if (needed.Except(header).FirstOrDefault() is { } missing)
            throw new ReadbackException(
                $"{path}:{top + 1}: the header has no column '{missing}' (columns are separated by tabs)");

        var places = Array.ConvertAll(names, name => Array.IndexOf(header, name));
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
    public static string Resolve(string file, string relativePath)
    {
        var path = Path.Combine(Path.GetDirectoryName(file) ?? "", relativePath.Replace('\\', '/'));

        // A recording whose samples are cached is never opened, and is an input all the same.
        OverwriteGuard.CheckInput(path);
        return path;
    }

    /// <summary>
    /// The header is the first line that names the most of the columns. Above it may stand a title, notes, or a spreadsheet's
    /// "sep=;". Its own first separator is the table's.
    /// </summary>
    private static (int Index, char Separator, string[] Names) FindHeader(string[] lines, string[] columns) =>
        lines.Take(MaxTitleLines + 1)
            .Select((line, index) =>
            {
                var separator = line.TrimStart().FirstOrDefault(",;\t".Contains, '\t');
                return (Index: index, Separator: separator, Names: Split(line.ToLowerInvariant(), separator, 0).First().Fields);
            })
            .MaxBy(line => (columns.Intersect(line.Names).Count(), line.Names.Any(name => name.Length > 0)));

    /// <summary>
    /// A spreadsheet wraps a field in quotes, and doubles those inside. Any other quote is text, and so are two in different
    /// rows.
    /// </summary>
    private static IEnumerable<Line> Split(string text, char separator, int firstNumber)
    {
        var wrapped = $"""(?:"(?<quoted>(?>[^"\t\n]+|""|\n(?![^"\n]*{separator}))*)")""";
        var field = $"""\G *(?>{wrapped} *(?=[{separator}\n])|[^{separator}\n]*)(?s:.)""";
        var (number, lines, fields) = (firstNumber, 0, new List<string>());
        foreach (Match match in Regex.Matches($"{text}\n", field))
        {
            var quoted = match.Groups["quoted"];
            fields.Add(
                (quoted.Success ? quoted.Value.Replace("\"\"", "\"", StringComparison.Ordinal) : match.Value[..^1]).Trim());
            lines += match.ValueSpan.Count('\n');
            if (!match.ValueSpan.EndsWith('\n'))
                continue;
            yield return new Line(number, [.. fields]);
            (number, fields) = (firstNumber + lines, []);
        }
    }

    private sealed record Line(int Number, string[] Fields);
}
