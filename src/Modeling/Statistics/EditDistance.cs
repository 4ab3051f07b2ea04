namespace Readback.Modeling;

/// <summary>The Levenshtein distance.</summary>
internal static class EditDistance
{
    /// <summary>The fewest substitutions, insertions and deletions that turn one list into another.</summary>
    public static int Between<T>(IReadOnlyList<T> first, IReadOnlyList<T> second)
    {
        int[] row = [.. Enumerable.Range(0, second.Count + 1)];
        foreach (var item in first)
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
            {
                var substituted = diagonal + (EqualityComparer<T>.Default.Equals(item, second[j - 1]) ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(substituted, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
