using System.CommandLine;
using Readback.Dsp;

namespace Readback.Cli;

/// <summary>What holds for the output of every command: it is never one of the inputs, and "-" is standard output.</summary>
internal static class Outputs
{
    public static void Declare(ParseResult parsed)
    {
        if ((Usage.ValueOf(parsed, "--output") ?? Usage.ValueOf(parsed, "out")) is not { } path)
            return;
        if (parsed.CommandResult.Command.Options.Any(option => option is { Name: "--output", HelpName: "folder" }))
            return;
        var command = parsed.CommandResult.Command.Name;
        if (path != "-")
        {
            OverwriteGuard.Protect(command == "lexicon" ? [$"{path}.dictionary", $"{path}.spelling"] : [path]);
            return;
        }

        if (command == "lexicon")
            throw new ReadbackException("a lexicon is two files, so it cannot go to standard output");
        if (command != "script" && !Console.IsOutputRedirected)
            throw new ReadbackException("standard output is a terminal, and this is no text; send it to a file or a pipe");

        // The file has standard output to itself, so any results join the messages.
        AtomicFile.StandardOutput = Console.OpenStandardOutput;
        Console.SetOut(Console.Error);
    }
}
