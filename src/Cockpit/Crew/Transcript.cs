namespace Readback.Cockpit;

/// <summary>One line of the conversation.</summary>
/// <param name="Who">"pilot", "copilot", "warning", or "ignored" for speech that was no command.</param>
/// <param name="Delay">Milliseconds from the last word to the decision.</param>
internal sealed record Line(int Id, string Who, string Text, float? Confidence, int? Delay);

/// <summary>The latest lines of the conversation.</summary>
internal sealed class Transcript
{
    private const int MaxLines = 40;

    private readonly Lock gate = new();
    private volatile Line[] lines = [];

    public IReadOnlyList<Line> Lines => lines;

    public void Add(string who, string text, float? confidence = null, int? delay = null)
    {
        lock (gate)
            lines =
            [
                .. lines.TakeLast(MaxLines - 1),
                new Line(lines is [.., var last] ? last.Id + 1 : 1, who, text, confidence, delay),
            ];
    }
}
