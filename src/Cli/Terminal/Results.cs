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
            PrintJson(file, writer => Write(writer, command));
        else
            Console.WriteLine(Messages.Printable((file is null ? "" : $"{file}: ") + Describe(command)));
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

        Console.WriteLine(Encoding.UTF8.GetString(bytes.ToArray()));
    }

    private static string Describe(VoiceCommand command) => command.IsAccepted
        ? $"{command.Text}  ->  {command.Intent}({SlotsOf(command)})  {command.Confidence:0%}"
        : $"(not a command, at {command.Start.TotalSeconds:F1} s)";

    private static string SlotsOf(VoiceCommand command) =>
        string.Join(", ", command.Slots.Select(slot => $"{slot.Key}: {slot.Value}"));

    private static void Write(Utf8JsonWriter writer, VoiceCommand command)
    {
        writer.WriteString("status", command.IsAccepted ? "accepted" : "rejected");
        writer.WriteString("text", command.Text);
        writer.WriteString("intent", command.Intent);
        writer.WriteStartObject("slots");
        foreach (var (name, value) in command.Slots)
            writer.WriteString(name, value);
        writer.WriteEndObject();
        WriteSpan(writer, command.Confidence, command.Start, command.End);
        writer.WriteNumber("decidedAt", Math.Round(command.DecidedAt.TotalSeconds, 3));
        writer.WriteStartArray("words");
        foreach (var word in command.Words)
        {
            writer.WriteStartObject();
            writer.WriteString("text", word.Text);
            WriteSpan(writer, word.Confidence, word.Start, word.End);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private static void WriteSpan(Utf8JsonWriter writer, float confidence, TimeSpan start, TimeSpan end)
    {
        writer.WriteNumber("confidence", Math.Round(confidence, 3));
        writer.WriteNumber("start", Math.Round(start.TotalSeconds, 3));
        writer.WriteNumber("end", Math.Round(end.TotalSeconds, 3));
    }
}
