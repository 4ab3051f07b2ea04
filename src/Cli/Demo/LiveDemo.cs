using Readback.Realtime;
using Readback.Synthesis;
using Spectre.Console;

namespace Readback.Cli;

/// <summary>The demo with a microphone.</summary>
internal static class LiveDemo
{
    private const int MeterWidth = 30;
    private const float MeterRangeDecibels = 66;

    public static async Task RunAsync(VoiceLoop loop, CancellationToken cancellation)
    {
        await using var owned = loop;
        await using var stop = cancellation.Register(() => _ = loop.DisposeAsync().AsTask());
        Messages.Note("Readback is listening. Press Ctrl+C to stop, or try:");
        foreach (var phrase in DemoScript.Commands)
            Messages.Note($"    {phrase}");
        Messages.Note("For a whole flight simulator, run: readback cockpit");

        if (Messages.Terminal is not { } terminal || Console.IsOutputRedirected)
        {
            await AnswerAsync(loop, Console.WriteLine);
            return;
        }

        await terminal.Live(Meter(loop)).AutoClear(true).StartAsync(async display =>
        {
            var answering = AnswerAsync(loop, terminal.WriteLine);
            while (await Task.WhenAny(answering, Task.Delay(60, CancellationToken.None)) != answering)
                display.UpdateTarget(Meter(loop));
            await answering;
        });
    }

    private static async Task AnswerAsync(VoiceLoop loop, Action<string> print)
    {
        await foreach (var command in loop.Commands)
        {
            print(DemoScript.Transcript(command));
            if (DemoScript.Answer(command) is not { } answer)
                continue;
            _ = loop.SayAsync(answer, SpeakingStyle.Auto);
            print($"replied  {answer}");
        }
    }

    private static Markup Meter(VoiceLoop loop)
    {
        var lit = (int)Math.Clamp(MeterWidth * (1 + loop.Level / MeterRangeDecibels), 0, MeterWidth);
        return new Markup(
            $"[green]{new string('█', lit)}[/][grey]{new string('·', MeterWidth - lit)}[/] {Markup.Escape(loop.Partial)}");
    }
}
