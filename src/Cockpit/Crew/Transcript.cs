namespace Readback.Cockpit;

/// <summary>One line of the conversation.</summary>
/// <param name="Who">"pilot", "copilot", "warning", or "ignored" for speech that was no command or not for us.</param>
/// <param name="Delay">Milliseconds from the last word to the decision.</param>
/// <param name="Reason">Why it was not obeyed.</param>
internal sealed record Line(int Id, string Who, string Text, float? Confidence = null, int? Delay = null, string? Reason = null);

/// <summary>The latest lines of the conversation.</summary>
internal sealed class Transcript
{
    private const int MaxLines = 40;

    private readonly Lock gate = new();
    private volatile Line[] lines = [];

    public IReadOnlyList<Line> Lines => lines;

    public void Add(string who, string text) => Add(new Line(0, who, text));

    /// <summary>Of rejected speech, only the words that were plainly heard are shown.</summary>
    public void Add(Transmission heard, Response reply, TimeSpan delay)
    {
        var line = new Line(0, "ignored", "not a command", Reason: reply.Reason);
        if (heard.Rejection is null)
            line = line with { Text = heard.Text, Confidence = heard.Confidence, Delay = (int)delay.TotalMilliseconds };
        else if (heard.OpensLikeAnOrder)
            line = line with { Text = $"{string.Join(' ', heard.Opening)} …" };
        Add(heard.Rejection is null && !reply.IsIgnored ? line with { Who = "pilot" } : line);
        if (reply.Text is { } text)
            Add("copilot", text);
    }

    private void Add(Line line)
    {
        lock (gate)
            lines = [.. lines.TakeLast(MaxLines - 1), line with { Id = lines is [.., var last] ? last.Id + 1 : 1 }];
    }
}
