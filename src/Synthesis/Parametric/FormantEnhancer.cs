namespace Readback.Synthesis;

/// <summary>Sharpens the formants that averaging has blurred, by drawing each line toward its nearer neighbour.</summary>
internal static class FormantEnhancer
{
    /// <summary>Lines any closer, in radians, would ring like a whistle.</summary>
    private const float MinGap = 0.012f;

    /// <param name="strength">
    /// The share of the two gaps beside a line that is dealt out again by their squares; 0 for none.
    /// </param>
    public static void Apply(Span<float> lines, float strength)
    {
        KeepApart(lines);
        var below = lines[0];
        for (var i = 1; i < lines.Length - 1; i++)
        {
            var (lower, upper) = (lines[i] - below, lines[i + 1] - lines[i]);
            var sharpened = below + (lower + upper) * lower * lower / (lower * lower + upper * upper);
            below = lines[i];
            lines[i] = float.Lerp(lines[i], sharpened, strength);
        }

        KeepApart(lines);
    }

    /// <summary>The filter is stable as long as the lines rise in order between 0 and π.</summary>
    private static void KeepApart(Span<float> lines)
    {
        for (var i = 0; i < lines.Length; i++)
            lines[i] = Math.Min(
                Math.Max(lines[i], (i == 0 ? 0 : lines[i - 1]) + MinGap), MathF.PI - MinGap * (lines.Length - i));
    }
}
