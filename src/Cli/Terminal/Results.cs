using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Readback.Decoding;

namespace Readback.Cli;

/// <summary>Prints results to standard output, one line each, at once.</summary>
internal static class Results
{
    public static void Print(VoiceCommand command, string? file, bool json)
    {
        if (json)
            PrintJson(file, writer => CommandJson.Write(writer, command));
        else
            PrintLine((file is null ? "" : $"{file}: ") + Describe(command));
    }

    public static void PrintLine(string line) => StatusLine.WriteAbove(Console.Out, Messages.Printable(line));

    /// <summary>Prints nothing if there are no lines.</summary>
    public static void PrintSection(string title, List<string> lines)
    {
        if (lines.Count > 0)
            Console.WriteLine($"\n{title}:");
        foreach (var line in lines)
            PrintLine($"  {line}");
    }

    public static void PrintJson(string? file, Action<Utf8JsonWriter> writeFields)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(
            bytes, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            writer.WriteStartObject();
            if (file is not null)
                writer.WriteString("file", file);
            writeFields(writer);
            writer.WriteEndObject();
        }

        var escaped =
            Encoding.UTF8.GetString(bytes.ToArray()).Select(sign => Messages.Steers(sign) ? $"\\u{(int)sign:X4}" : $"{sign}");
        StatusLine.WriteAbove(Console.Out, string.Concat(escaped));
    }

    public static string Describe(string text, Meaning meaning) => $"{text}  ->  {Describe(meaning)}";

    public static string Describe(Meaning meaning) =>
        $"{meaning.Intent}({string.Join(", ", meaning.Slots.Select(slot => $"{slot.Key}: {slot.Value}"))})";

    /// <summary>Why a result was rejected, what it came close to, and what was heard instead.</summary>
    public static string Explain(VoiceCommand rejected) => CommandJson.NameOf(rejected.Reason) + rejected switch
    {
        { Reason: RejectionReason.Ambiguous, Alternatives: [var other, ..] } => $", either: {rejected.Text}, or: {other.Text}",
        _ => (rejected is { Text: not "", Reason: not RejectionReason.OtherSpeech } ? $", closest: {rejected.Text}" : "")
            + (rejected.Heard is "" || rejected.Heard == rejected.Text ? "" : $", heard: {rejected.Heard}"),
    };

    private static string Describe(VoiceCommand command) => command.IsAccepted
        ? $"{Describe(command.Text, command.Meaning)}  {command.Confidence:0%}"
        : $"(not a command, at {command.Start.TotalSeconds:F1} s)  {Explain(command)}";
}
