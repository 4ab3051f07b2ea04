using System.Text.Json;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Reads the tests of a grammar: a manifest, or lines of JSON that each give a recording or a text.</summary>
/// <param name="grammar">What its intents are checked against. It may be null if all the tests are recordings.</param>
internal sealed class TestFile(string path, Grammar? grammar, string? wakePhrase)
{
    private const int MaxSayLength = 1000;
    private const int MaxBytes = 64 << 20;

    /// <summary>Its texts are not spoken yet.</summary>
    /// <param name="skip">Is told of each recording that cannot be read.</param>
    public CommandTest[] Read(Action<ReadbackException> skip)
    {
        var text = InputFile.ReadText(path, MaxBytes);
        if (string.IsNullOrWhiteSpace(text))
            throw new ReadbackException($"{path}: the file is empty; leave it out to have tests drawn from the grammar");
        List<CommandTest> listed = text.TrimStart() is ['{' or '[', ..]
            ? [.. from line in text.ReplaceLineEndings("\n").Split('\n').Index()
                  where !string.IsNullOrWhiteSpace(line.Item)
                  select ReadLine(line.Item, line.Index + 1)]
            : [.. Manifest.Read(path).Select(row => new CommandTest(row.Audio) { Transcript = row.Text })];
        CommandTest[] loaded = [.. Cores.Map(listed, test => WithRecording(test, skip)).OfType<CommandTest>()];
        return loaded.Length > 0 ? loaded : throw new ReadbackException($"{path}: none of its recordings can be read");
    }

    private static CommandTest? WithRecording(CommandTest test, Action<ReadbackException> skip)
    {
        try
        {
            return test.Say is null && AudioReader.ReadAll(test.Name) is var samples ? test with { Audio = () => samples } : test;
        }
        catch (ReadbackException error)
        {
            skip(error);
            return null;
        }
    }

    private static string ValueOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.ToString().Trim(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => throw new FormatException($"a slot's value must be a text, a number or a list of them, not {value.GetRawText()}"),
    };

    private static Meaning MeaningOf(string intent, JsonElement slots)
    {
        if (slots.ValueKind != JsonValueKind.Object)
            throw new FormatException("\"slots\" must be an object, such as {\"position\": \"up\"}");
        var (last, all) = (new Dictionary<string, string>(), new Dictionary<string, IReadOnlyList<string>>());
        foreach (var slot in slots.EnumerateObject())
        {
            if (slot.Value.ValueKind == JsonValueKind.Array && slot.Value.GetArrayLength() > 0)
                all[slot.Name] = [.. slot.Value.EnumerateArray().Select(ValueOf)];
            last[slot.Name] = all.TryGetValue(slot.Name, out var values) ? values[^1] : ValueOf(slot.Value);
        }

        return new Meaning(intent, last) { Values = all };
    }

    private static string? TextOf(JsonElement row, string name) =>
        !row.TryGetProperty(name, out var value) || value.ValueKind == JsonValueKind.Null ? null
        : value.ValueKind != JsonValueKind.String ? throw new FormatException($"\"{name}\" must be a text in quotes")
        : string.IsNullOrWhiteSpace(value.GetString()) ? throw new FormatException($"\"{name}\" is empty")
        : value.GetString();

    private CommandTest ReadLine(string json, int line)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement is { ValueKind: JsonValueKind.Object } row ? ReadTest(row) : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
        {
            var cause = error is FormatException ? error.Message : "expected a JSON object with say or audio, intent and slots";
            throw new ReadbackException($"{path}:{line}: {cause}", error);
        }
    }

    /// <summary>What a line leaves out is taken from what its text means when it is typed.</summary>
    private CommandTest ReadTest(JsonElement row)
    {
        var (say, audio, intent) = (TextOf(row, "say"), TextOf(row, "audio"), TextOf(row, "intent"));
        if (say is null == audio is null)
            throw new FormatException("give either \"say\", a text to speak, or \"audio\", a recording");
        if (say?.Length > MaxSayLength)
            throw new FormatException($"\"say\" is over the limit of {MaxSayLength} characters");
        var test = new CommandTest(say ?? Table.Resolve(path, audio!)) { Say = say };
        if (intent is null && row.TryGetProperty("intent", out _))
            return test;
        if (intent is not null && grammar?.Intents.Contains(intent) == false)
            throw new FormatException($"the grammar has no intent '{intent}'; it has {string.Join(", ", grammar.Intents)}");

        var (wake, command) = say is null ? default((string?, string?)) : SplitWakePhrase(say);
        var typed = command is null ? null : grammar!.Match(command)?.Meaning;
        intent ??= typed?.Intent;
        if (intent is null)
        {
            var cause = command is null ? "" : $", and its text is no command: {TypedPhrase.DepartureOf(grammar!, command)}";
            throw new FormatException($"the test has no \"intent\", which is null if it must not be obeyed{cause}");
        }

        var expected = row.TryGetProperty("slots", out var slots) ? MeaningOf(intent, slots)
            : typed is not null && typed.Intent == intent ? typed
            : MeaningOf(intent, JsonElement.Parse("{}"));
        return test with { Expected = expected, Say = command is null ? null : $"{wake} {command}".Trim() };
    }

    /// <summary>A text that begins with no wake phrase is given the first one.</summary>
    private (string? Wake, string Command) SplitWakePhrase(string text)
    {
        var phrases = Grammar.WakePhrasesIn(wakePhrase);
        return phrases.Where(Begins).MaxBy(phrase => phrase.Length) is { } said
            ? (said, text[said.Length..].TrimStart(' ', ',', '.', '!', ':'))
            : (phrases.FirstOrDefault(), text);

        bool Begins(string phrase) =>
            text.StartsWith(phrase, StringComparison.OrdinalIgnoreCase) && !char.IsLetter(text.ElementAtOrDefault(phrase.Length));
    }
}
