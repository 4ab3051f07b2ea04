using System.CommandLine;
using Readback.Moonshine;

namespace Readback.Cli;

/// <summary><c>readback download</c>.</summary>
internal static class DownloadCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--output")
        {
            Description = "The folder to put it in. [default: one in your data folder, where the other commands find it]",
            HelpName = "folder",
        };
        var command = new Command("download", "Fetch the rescorer (32 MB), for a second opinion and for dictation.") { output };
        command.SetAction((parsed, cancellation) => ProgressDisplay.RunAsync(
            monitor =>
            {
                var progress = new Reporter(done => monitor.Report("Downloading Moonshine Tiny", done));
                var folder =
                    MoonshineRescorer.DownloadAsync(parsed.GetValue(output), progress, cancellation).GetAwaiter().GetResult();
                monitor.Note(folder == MoonshineRescorer.DefaultFolder
                    ? $"The rescorer is in {folder}, and will be used from now on."
                    : $"The rescorer is in {folder}. To use it, name that folder with --rescorer.");
            },
            cancellation));
        return command;
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and in order.</summary>
    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
