using Readback.Decoding;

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

    public void Add(string who, string text, string? reason = null) => Add(new Line(0, who, text, Reason: reason));

    public void Add(IReadOnlyList<VoiceCommand> breath, Response reply)
    {
        var (first, delay) = (breath[0], (int)(breath[0].DecidedAt - breath[^1].End).TotalMilliseconds);
        var who = reply.IsIgnored ? "ignored" : "pilot";
        if (first.IsAccepted)
            Add(new Line(0, who, string.Join(", ", breath), first.Confidence, delay, reply.Reason));
        else
            Add("ignored", first.Heard is "" ? "not a command" : $"something like “{first.Heard}”", reply.Reason);
        if (reply.Text is { } text)
            Add("copilot", text);
    }

    private void Add(Line line)
    {
        lock (gate)
            lines = [.. lines.TakeLast(MaxLines - 1), line with { Id = lines is [.., var last] ? last.Id + 1 : 1 }];
    }
}
