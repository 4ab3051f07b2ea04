using System.CommandLine;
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
                var style = Arguments.NameOf(classifier.Classify(Passages.Of(audio)));
                if (parsed.GetValue(json))
                    Results.PrintJson(file, writer => writer.WriteString("style", style));
                else
                    Results.PrintLine($"{file}: {style}");
            });
        });
        return command;
    }
}
