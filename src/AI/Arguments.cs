using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.AI;
using Readback.Decoding;

namespace Readback.AI;

/// <summary>Turns slots into JSON of the types that a function's schema asks for, as a language model would give them.</summary>
internal static class Arguments
{
    public static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static Dictionary<string, object?> For(AIFunction function, VoiceCommand command)
    {
        var schema = JsonObject.Create(function.JsonSchema);
        var parameters = schema?["properties"]?.AsObject() ?? [];
        var arguments = new Dictionary<string, object?>();
        foreach (var (slot, nested) in SlotsOf(command))
        {
            var (name, type) = parameters.FirstOrDefault(parameter => Bare(parameter.Key) == Bare(slot));
            if (name is null)
                throw new InvalidOperationException($"{function.Name} has no parameter for the slot '{slot}'.");
            arguments[name] = nested ?? JsonElement.Parse(ValueOf(command, slot, type as JsonObject).ToJsonString());
        }

        var required = (schema?["required"]?.AsArray() ?? []).Select(name => (string?)name);
        return required.Except(arguments.Keys).FirstOrDefault() is { } missing
            ? throw new InvalidOperationException($"{function.Name} needs '{missing}', but '{command.Text}' fills no such slot.")
            : arguments;
    }

    /// <summary>What a script has nested is JSON already, and comes with its name.</summary>
    private static IEnumerable<(string Slot, JsonElement? Nested)> SlotsOf(VoiceCommand command) =>
        command.Semantics.ValueKind == JsonValueKind.Object
            ? from member in command.Semantics.EnumerateObject()
              let isNested = member.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array
              where isNested || command.Slots.ContainsKey(member.Name)
              select (member.Name, isNested ? member.Value : (JsonElement?)null)
            : command.Slots.Keys.Select(slot => (slot, (JsonElement?)null));

    /// <summary>An array takes every value of the slot, and anything else the last.</summary>
    private static JsonNode ValueOf(VoiceCommand command, string slot, JsonObject? schema) => Allows(schema, "array")
        ? new JsonArray([.. AllValues(command, slot, schema!["items"] as JsonObject)])
        : AllValues(command, slot, schema).Last();

    private static IEnumerable<JsonNode> AllValues(VoiceCommand command, string slot, JsonObject? schema)
    {
        if (schema?["enum"] is JsonArray members)
            return command.GetAll<string>(slot).Select(value => Member(members, value, slot));
        if (Allows(schema, "integer"))
            return command.GetAll<long>(slot).Select(value => JsonValue.Create(value));
        if (Allows(schema, "number"))
            return command.GetAll<decimal>(slot).Select(value => JsonValue.Create(value));
        if (Allows(schema, "boolean"))
            return command.GetAll<bool>(slot).Select(value => JsonValue.Create(value));
        var texts = (string?)schema?["format"] switch
        {
            "date" or "date-time" =>
                command.GetAll<DateOnly>(slot).Select(date => date.ToString("O", CultureInfo.InvariantCulture)),
            "time" => command.GetAll<TimeOnly>(slot).Select(time => time.ToString("R", CultureInfo.InvariantCulture)),
            _ => command.GetAll<string>(slot),
        };
        return texts.Select(text => JsonValue.Create(text));
    }

    /// <summary>A type is one name, or a list of them if it may also be null.</summary>
    private static bool Allows(JsonObject? schema, string type) =>
        schema?["type"] is JsonArray types ? types.Any(one => (string?)one == type) : (string?)schema?["type"] == type;

    private static JsonNode Member(JsonArray members, string value, string slot) =>
        members.Where(member => Bare($"{member}") == Bare(value)).MaxBy(member => $"{member}" == value)?.DeepClone()
        ?? throw new FormatException($"the slot '{slot}' is '{value}', which is none of {string.Join(", ", members)}");
}
