using System.CommandLine;
using System.Diagnostics;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Synthesis;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback bench</c>.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        var count = Arguments.Number(
            "--commands", "How many commands to time through the virtual room, in real time.", 6, 1, 10_000);
        var command = new Command("bench", "Measure speed and delay on this machine, with synthetic commands in engine noise.")
        {
            count,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var grammar = Grammar.Parse(DemoScript.Grammar);
            var speeches = Array.ConvertAll(DemoScript.Commands, SyntheticPilot.Say);
            float[] clean =
            [
                .. Enumerable.Repeat(speeches, 8)
                .SelectMany(round => round)
                .SelectMany(speech => speech.Concat(new float[Timing.SampleRate])),
            ];
            var audio = NoiseMixer.Mix(clean, SyntheticPilot.EngineNoise(), 15, SnrMeasure.Mean, new Random(0));
            var realTimeFactor = RealTimeFactor(grammar, audio);

            Console.WriteLine(Sample.Heading);
            foreach (var stage in SpeedTrials.Stages(grammar, audio))
                Console.WriteLine(stage);
            Console.WriteLine(
                SpeedTrials.FirstAudio(
                    "Text to first audio",
                    new Synthesizer(),
                    [.. Enumerable.Repeat(DemoScript.Commands, 20).SelectMany(round => round)]));
            var spoken = Enumerable.Range(0, parsed.GetValue(count)).Select(i => speeches[i % speeches.Length]);
            foreach (var delay in await SpeedTrials.ConverseAsync(grammar, spoken, cancellation))
                Console.WriteLine(delay);
            Console.WriteLine(
                $"\nRecognition takes {realTimeFactor:0.00%} of one core, enough for about {1 / realTimeFactor:F0} streams.");
            return ExitCode.Done;
        });
        return command;
    }

    private static double RealTimeFactor(Grammar grammar, float[] audio)
    {
        var evaluator = new Evaluator(grammar, new RecognizerOptions());
        evaluator.Listen(audio[..(5 * Timing.SampleRate)]);
        var start = Stopwatch.GetTimestamp();
        evaluator.Listen(audio);
        return Stopwatch.GetElapsedTime(start) / Timing.Duration(audio.Length);
    }
}
