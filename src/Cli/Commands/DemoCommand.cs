using System.CommandLine;
using Readback.Decoding;
using Readback.Realtime;

namespace Readback.Cli;

/// <summary><c>readback demo</c>.</summary>
internal static class DemoCommand
{
    public static Command Create()
    {
        var output = Arguments.Path("--output", "Where to save the conversation when there is no microphone.");
        output.DefaultValueFactory = _ => "readback-demo.wav";
        var command = new Command("demo", "Speak a command, and hear it read back.") { output };
        command.SetAction(async (parsed, cancellation) =>
        {
            var grammar = Grammar.Parse(DemoScript.Grammar);
            if (TryStart(grammar) is { } loop)
                await LiveDemo.RunAsync(loop, cancellation);
            else
                await ScriptedDemo.RunAsync(grammar, parsed.GetRequiredValue(output), cancellation);
            Messages.Note("Next, fly by voice: readback cockpit");
            return ExitCode.Done;
        });
        return command;
    }

    private static VoiceLoop? TryStart(Grammar grammar)
    {
        try
        {
            return VoiceLoop.Start(grammar, new VoiceLoopOptions { IncludeRejected = true, Logger = Messages.Logger });
        }
        catch (ReadbackException error)
        {
            Messages.Note($"There is no live demo, because {error.Message}.");
            return null;
        }
    }
}
