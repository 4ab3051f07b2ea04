namespace Readback.Benchmarks;

/// <summary>The tables of inputs in tests/Cases.</summary>
internal static class CaseTables
{
    public static string PathOf(string name) => Path.Combine(Places.Repository, "tests", "Cases", name);

    /// <summary>The fields of each row below the heading.</summary>
    public static IEnumerable<string[]> Rows(string table) =>
        File.ReadLines(PathOf(table)).Skip(1).Select(line => line.Split('\t'));
}
