using System.CommandLine;
using Readback.Decoding;
using Readback.Realtime;

namespace Readback.Cli;

/// <summary><c>readback recognize</c>.</summary>
internal static class RecognizeCommand
{
    public static Command Create()
    {
        var files = Arguments.Files("file", "Recordings, or - for standard input.");
        var json = Arguments.Json();
        var command = new Command("recognize", "Find a grammar's commands in recordings.") { files, json };
        var recognition = new RecognitionArguments(command, needsGrammar: true);
        var (remote, recordings) = (new ServerArguments(command, recognition), new AudioArguments(command));
        command.SetAction(parsed =>
        {
            var (grammar, options) = (recognition.Grammar(parsed), recognition.Options(parsed));
            using var client = remote.Server(parsed) is { } server
                ? new RemoteRecognizer(server, grammar, options, Messages.Logger)
                : null;
            var recognizer = client ?? new Recognizer(grammar, options);
            return recordings.ForEach(parsed, parsed.GetRequiredValue(files), (path, audio) =>
            {
                foreach (var result in recognizer.Recognize(audio))
                    Results.Print(result, path, parsed.GetValue(json));
            });
        });
        return command;
    }
}
