using System.CommandLine;
using Readback.Realtime;

namespace Readback.Cli;

/// <summary><c>readback devices</c>.</summary>
internal static class DevicesCommand
{
    public static Command Create()
    {
        var command = new Command("devices", "List the microphones and speakers.");
        command.SetAction(_ =>
        {
            var devices = AudioDevices.List();
            if (devices.Count == 0)
                Messages.Note("no microphone or speaker was found");
            foreach (var (name, isInput, isDefault) in devices)
                Console.WriteLine(
                    $"{(isInput ? "microphone" : "speaker"),-10}  {Messages.Printable(name)}{(isDefault ? "  (default)" : "")}");
        });
        return command;
    }
}
