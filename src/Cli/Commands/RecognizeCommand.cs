using System.CommandLine;
using Readback.Decoding;

namespace Readback.Cli;

/// <summary><c>readback recognize</c>.</summary>
internal static class RecognizeCommand
{
    public static Command Create()
    {
        var files = Arguments.Files("file", "Recordings, or - for WAV on standard input.");
        var json = Arguments.Json();
        var command = new Command("recognize", "Find a grammar's commands in recordings.") { files, json };
        var recognition = new RecognitionArguments(command, needsGrammar: true);
        command.SetAction(parsed =>
        {
            var recognizer = new Recognizer(recognition.Grammar(parsed), recognition.Options(parsed));
            return Arguments.ForEachRecording(parsed.GetRequiredValue(files), (path, audio) =>
            {
                foreach (var result in recognizer.Recognize(audio))
                    Results.Print(result, path, parsed.GetValue(json));
            });
        });
        return command;
    }
}
