using System.CommandLine;
using System.Text.Json;
using Readback.Dsp;
using Readback.Synthesis;

namespace Readback.Cli;

/// <summary><c>readback stress</c>.</summary>
internal static class StressCommand
{
    public static Command Create()
    {
        var files = Arguments.Files("file", "Recordings of speech.");
        var json = Arguments.Json();
        var styles = Arguments.Styles();
        var command = new Command("stress", "Tell which style some speech is in.") { files, json, styles };
        var recordings = new AudioArguments(command);
        command.SetAction(parsed =>
        {
            var classifier = (parsed.GetValue(styles) is { } path ? StyleSet.Load(path) : StyleSet.Learned).Classifier;
            return recordings.ForEach(parsed, parsed.GetRequiredValue(files), (file, audio) =>
            {
                var verdict = classifier.Classify(Passages.Of(audio));
                if (parsed.GetValue(json))
                    Results.PrintJson(file, writer => WriteJson(writer, verdict));
                else
                    Results.PrintLine($"{file}: {Describe(verdict)}");
            });
        });
        return command;
    }

    private static string Describe(StressVerdict verdict) => verdict.IsSure
        ? Arguments.NameOf(verdict.Style)
        : $"{Arguments.NameOf(verdict.Style)} (unsure: or {string.Join(" or ", verdict.Rivals.Select(Arguments.NameOf))})";

    private static void WriteJson(Utf8JsonWriter writer, StressVerdict verdict)
    {
        writer.WriteString("style", Arguments.NameOf(verdict.Style));
        if (verdict.IsSure)
            return;
        writer.WriteBoolean("unsure", true);
        writer.WriteStartArray("rivals");
        foreach (var rival in verdict.Rivals)
            writer.WriteStringValue(Arguments.NameOf(rival));
        writer.WriteEndArray();
    }
}
