using Readback.Modeling;
using Spectre.Console;

namespace Readback.Cli;

/// <summary>Shows a long job's stages: as bars on a terminal, and otherwise as a line for every tenth.</summary>
internal static class ProgressDisplay
{
    public static Task<int> RunAsync(Action<TrainingMonitor> job, CancellationToken cancellation) => Task.Run(() =>
    {
        if (Messages.Terminal is { } terminal)
            RunWithBars(terminal, job, cancellation);
        else
            job(new TrainingMonitor(TrainingMonitor.InTenths(ShowLine), Messages.Note, cancellation));
        return ExitCode.Done;
    });

    private static void RunWithBars(
        IAnsiConsole terminal, Action<TrainingMonitor> job, CancellationToken cancellation) => terminal.Progress()
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            var bars = new Dictionary<string, ProgressTask>();
            job(new TrainingMonitor(Report, line => terminal.WriteLine(Messages.Printable(line)), cancellation));

            void Report(string stage, double done)
            {
                lock (bars)
                {
                    if (!bars.TryGetValue(stage, out var bar))
                        bars[stage] = bar = context.AddTask(Markup.Escape(Messages.Printable(stage)), maxValue: 1);
                    bar.Value = Math.Max(bar.Value, done);
                }
            }
        });

    private static void ShowLine(string stage, int tenths) =>
        Messages.Note($"[{new string('#', tenths),-10}] {10 * tenths,3}% {stage}");
}
