using Readback.Dsp;

namespace Readback.Training;

/// <summary>Reads tab-separated files with a header.</summary>
internal static class Table
{
    private const int MostBytes = 256 << 20;

    /// <summary>The named columns of each row that is not blank, in the order asked for.</summary>
    public static List<string[]> Read(string path, params string[] columns)
    {
        var lines = InputFile.ReadText(path, MostBytes).Split('\n').Index()
            .Where(line => !string.IsNullOrWhiteSpace(line.Item)).ToList();
        if (lines.Count < 2)
            throw new ReadbackException($"{path}: it needs the header '{string.Join("<tab>", columns)}' and at least one row");

        var header = Fields(lines[0].Item.ToLowerInvariant());
        var places = columns.Select(column => Array.IndexOf(header, column)).ToArray();
        if (Array.IndexOf(places, -1) is >= 0 and var missing)
            throw new ReadbackException(
                $"{path}:{lines[0].Index + 1}: the header has no column '{columns[missing]}' (columns are separated by tabs)");

        var rows = new List<string[]>();
        foreach (var (index, line) in lines.Skip(1))
        {
            var fields = Fields(line);
            if (fields.Length <= places.Max())
                throw new ReadbackException(
                    $"{path}:{index + 1}: the row has {fields.Length} columns, and the header {header.Length}");
            rows.Add([.. places.Select(place => fields[place])]);
        }

        return rows;
    }

    /// <summary>Where a path that is written in a file points.</summary>
    public static string Resolve(string file, string relativePath) =>
        Path.Combine(Path.GetDirectoryName(file) ?? "", relativePath.Replace('\\', '/'));

    private static string[] Fields(string line) => [.. line.Split('\t', StringSplitOptions.TrimEntries).Select(Unquote)];

    /// <summary>A spreadsheet wraps a field in quotes, and doubles those inside.</summary>
    private static string Unquote(string field) =>
        field is ['"', .. var inside, '"'] && !inside.Replace("\"\"", "", StringComparison.Ordinal).Contains('"')
            ? inside.Replace("\"\"", "\"", StringComparison.Ordinal)
            : field;
}
