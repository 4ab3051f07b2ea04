using System.CommandLine;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback train record</c>.</summary>
internal static class RecordCommand
{
    public static Command Create()
    {
        var script = new Argument<string>("script") { Description = "The manifest that train script wrote." };
        var device = Arguments.Microphone();
        var retakes = new Option<int[]>("--retake")
        {
            Description = "Record these lines again, by the numbers that they were shown with.",
            HelpName = "n",
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command("record", "Record a script's sentences. Stop when you like, and run it again to go on.")
        {
            script, device, retakes,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var prompter = new Prompter(AudioDevices.Microphone(parsed.GetValue(device)), Messages.Note);
            await RecordAsync(parsed.GetRequiredValue(script), parsed.GetValue(retakes) ?? [], prompter, cancellation);
            return ExitCode.Done;
        });
        return command;
    }

    /// <param name="retakes">The rows to record, from 1. If there are none, it is those that have no file yet.</param>
    public static async Task RecordAsync(string script, int[] retakes, Prompter prompter, CancellationToken cancellation)
    {
        var rows = Manifest.Read(script);
        if (Array.FindIndex(retakes, number => number < 1 || number > rows.Length) is >= 0 and var wrong)
            throw new ReadbackException($"{script}: it has {rows.Length} lines, and so no line {retakes[wrong]}");
        try
        {
            if (rows.Index().Any(row => IsWanted(row.Index)))
                await prompter.RunAsync(Array.ConvertAll(rows, row => row.Text), Keep, IsWanted, cancellation);
        }
        finally
        {
            Messages.Note($"{rows.Count(row => File.Exists(row.Audio))} of {rows.Length} lines are recorded");
        }

        bool IsWanted(int row) => retakes is [] ? !File.Exists(rows[row].Audio) : retakes.Contains(row + 1);

        // An enrolment refuses a reading that does not fit its text.
        void Keep(int row, float[] samples)
        {
            if (TakeCheck.FaultOf(samples) is { } fault)
                throw new ReadbackException(fault);
            new Enrolment().Add(rows[row].Text, samples);
            WavWriter.Save(rows[row].Audio, samples);
        }
    }
}
