namespace Readback.Training;

/// <summary>The Levenshtein distance.</summary>
internal static class EditDistance
{
    /// <summary>The fewest substitutions, insertions and deletions that turn one list into another.</summary>
    public static int Between<T>(IReadOnlyList<T> first, IReadOnlyList<T> second)
        where T : IEquatable<T>
    {
        int[] row = [.. Enumerable.Range(0, second.Count + 1)];
        foreach (var word in first)
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
                (diagonal, row[j]) =
                    (row[j], Math.Min(diagonal + (word.Equals(second[j - 1]) ? 0 : 1), Math.Min(row[j], row[j - 1]) + 1));
        }

        return row[^1];
    }
}
