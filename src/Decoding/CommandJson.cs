using System.Text.Json;

namespace Readback.Decoding;

/// <summary>A result as JSON, the same on the command line and from a server.</summary>
internal static class CommandJson
{
    private const string Accepted = "accepted";

    /// <summary>In the order of <see cref="RejectionReason"/>.</summary>
    private static readonly string[] Reasons =
        ["", "other-speech", "unknown-word", "incomplete", "unsure", "interrupted", "ambiguous"];

    public static string NameOf(RejectionReason reason) => Reasons[(int)reason];

    /// <summary>Writes the fields, into an object that is open.</summary>
    public static void Write(Utf8JsonWriter writer, VoiceCommand command)
    {
        WriteStatus(writer, command.IsAccepted);
        if (!command.IsAccepted)
        {
            writer.WriteString("reason", NameOf(command.Reason));
            writer.WriteString("heard", command.Heard);
        }

        WriteMeaning(writer, command.Text, command.Meaning);
        WriteSpan(writer, command.Confidence, command.Start, command.End);
        writer.WriteNumber("decidedAt", Math.Round(command.DecidedAt.TotalSeconds, 3));
        writer.WriteStartArray("words");
        foreach (var word in command.Words)
        {
            writer.WriteStartObject();
            writer.WriteString("text", word.Text);
            if (word.IsGuess)
                writer.WriteBoolean("guess", true);
            WriteSpan(writer, word.Confidence, word.Start, word.End);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteStartObject("slotConfidences");
        foreach (var (name, confidence) in command.SlotConfidences)
            writer.WriteNumber(name, Math.Round(confidence, 3));
        writer.WriteEndObject();
        WriteAlternatives(writer, command.Alternatives);
    }

    public static void WriteStatus(Utf8JsonWriter writer, bool isAccepted) =>
        writer.WriteString("status", isAccepted ? Accepted : "rejected");

    public static void WriteMeaning(Utf8JsonWriter writer, string text, Meaning meaning)
    {
        writer.WriteString("text", text);
        writer.WriteString("intent", meaning.Intent);
        writer.WriteStartObject("slots");
        foreach (var (name, value) in meaning.Slots)
            writer.WriteString(name, value);
        writer.WriteEndObject();

        writer.WriteStartObject("values");
        foreach (var (name, values) in meaning.Values)
        {
            writer.WriteStartArray(name);
            foreach (var value in values)
                writer.WriteStringValue(value);
            writer.WriteEndArray();
        }

        writer.WriteEndObject();
        if (meaning.Semantics.ValueKind != JsonValueKind.Undefined)
        {
            writer.WritePropertyName("semantics");
            meaning.Semantics.WriteTo(writer);
        }
    }

    /// <param name="place">Moves a time from the writer's clock to the reader's.</param>
    public static VoiceCommand Read(JsonElement json, Func<TimeSpan, TimeSpan> place)
    {
        var isAccepted = json.GetProperty("status").ValueEquals(Accepted);
        var (start, end) = (Time(json, "start"), Time(json, "end"));
        return new VoiceCommand(ReadMeaning(json, start, end))
        {
            IsAccepted = isAccepted,
            Reason = isAccepted ? RejectionReason.None : ReadReason(json),
            Heard = isAccepted ? "" : json.GetProperty("heard").ToString(),
            SlotConfidences =
                json.GetProperty("slotConfidences").EnumerateObject()
                    .ToDictionary(slot => slot.Name, slot => slot.Value.GetSingle()),
            Alternatives = [.. json.GetProperty("alternatives").EnumerateArray().Select(other => ReadMeaning(other, start, end))],
            DecidedAt = Time(json, "decidedAt"),
            Words =
            [
                .. json.GetProperty("words").EnumerateArray().Select(word => new RecognizedWord
                {
                    Text = word.GetProperty("text").ToString(),
                    IsGuess = word.TryGetProperty("guess", out var guess) && guess.GetBoolean(),
                    Confidence = word.GetProperty("confidence").GetSingle(),
                    Start = Time(word, "start"),
                    End = Time(word, "end"),
                }),
            ],
        };

        TimeSpan Time(JsonElement owner, string name) => place(TimeSpan.FromSeconds(owner.GetProperty(name).GetDouble()));
    }

    private static void WriteAlternatives(Utf8JsonWriter writer, IEnumerable<VoiceCommand> alternatives)
    {
        writer.WriteStartArray("alternatives");
        foreach (var other in alternatives)
        {
            writer.WriteStartObject();
            WriteMeaning(writer, other.Text, other.Meaning);
            writer.WriteNumber("confidence", Math.Round(other.Confidence, 3));
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    /// <summary>All that is written of an alternative. Its words get the times and the confidence of the whole.</summary>
    private static VoiceCommand ReadMeaning(JsonElement json, TimeSpan start, TimeSpan end)
    {
        var confidence = json.GetProperty("confidence").GetSingle();
        return new VoiceCommand
        {
            Reason = RejectionReason.Unsure,
            Intent = json.GetProperty("intent").ToString(),
            Slots = json.GetProperty("slots").EnumerateObject().ToDictionary(slot => slot.Name, slot => slot.Value.ToString()),
            Values = ReadValues(json.GetProperty("values")),
            Semantics = json.TryGetProperty("semantics", out var semantics) ? semantics.Clone() : default,
            Confidence = confidence,
            Start = start,
            End = end,
            Words =
            [
                .. from word in json.GetProperty("text").ToString().Split(' ')
                   select new RecognizedWord { Text = word, Confidence = confidence, Start = start, End = end },
            ],
        };
    }

    private static Dictionary<string, IReadOnlyList<string>> ReadValues(JsonElement json) => json.EnumerateObject().ToDictionary(
        slot => slot.Name, IReadOnlyList<string> (slot) => [.. slot.Value.EnumerateArray().Select(value => value.ToString())]);

    /// <summary>A later server may give a reason that this client does not know.</summary>
    private static RejectionReason ReadReason(JsonElement json) =>
        Array.IndexOf(Reasons, json.GetProperty("reason").ToString()) is > 0 and var index
            ? (RejectionReason)index
            : RejectionReason.Unsure;

    private static void WriteSpan(Utf8JsonWriter writer, float confidence, TimeSpan start, TimeSpan end)
    {
        writer.WriteNumber("confidence", Math.Round(confidence, 3));
        writer.WriteNumber("start", Math.Round(start.TotalSeconds, 3));
        writer.WriteNumber("end", Math.Round(end.TotalSeconds, 3));
    }
}
