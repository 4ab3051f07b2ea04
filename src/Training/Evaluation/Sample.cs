using System.Diagnostics;

namespace Readback.Training;

/// <summary>Repeated measurements of one thing, in milliseconds.</summary>
internal sealed class Sample(string name)
{
    public const string Heading = "| Measure (ms) | Count | Median | p95 | p99 | Maximum |\n|---|--:|--:|--:|--:|--:|";

    public string Name => name;

    public List<double> Values { get; } = [];

    public void AddSince(long timestamp) => Values.Add(Stopwatch.GetElapsedTime(timestamp).TotalMilliseconds);

    /// <summary>By nearest rank; NaN if there are no values.</summary>
    public double Quantile(double share) =>
        Values.Count == 0 ? double.NaN : Values.Order().ElementAt(Math.Max(0, (int)Math.Ceiling(share * Values.Count) - 1));

    /// <summary>A row of a Markdown table.</summary>
    public override string ToString() =>
        $"| {name} | {Values.Count} | {string.Join(" | ", new[] { 0.5, 0.95, 0.99, 1 }.Select(Quantile).Select(Format))} |";

    private static string Format(double value) => value >= 100 ? $"{value:F0}" : value >= 1 ? $"{value:F1}" : $"{value:F3}";
}
