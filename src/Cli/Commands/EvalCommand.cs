using System.CommandLine;
using Readback.Dsp;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback eval</c>.</summary>
internal static class EvalCommand
{
    public static Command Create()
    {
        var manifest = new Argument<string>("manifest")
        {
            Description = "A manifest of transcripts, or JSON lines with audio, intent and slots.",
        };
        var noise = Arguments.Paths("--noise", "Recordings of noise, or folders of them. [default: generated jet noise]");
        var levels = new Option<float[]>("--snr")
        {
            Description = "Signal-to-noise ratios to test, in dB.",
            HelpName = "dB",
            AllowMultipleArgumentsPerToken = true,
        };
        var measure = Arguments.Choice("--measure", "Which powers the ratio compares.", Enum.GetValues<SnrMeasure>());
        var json = Arguments.Json();
        var command = new Command(
            "eval", "Measure accuracy on a manifest, clean and in noise.") { manifest, noise, levels, measure, json };
        var recognition = new RecognitionArguments(command, needsGrammar: true);
        command.SetAction(parsed =>
        {
            var exitCode = ExitCode.Done;
            var evaluator = new Evaluator(recognition.Grammar(parsed), recognition.Options(parsed));
            var noises = LoadNoises(Arguments.Expand(parsed.GetValue(noise)));
            var tests = TestCase.LoadAll(parsed.GetRequiredValue(manifest), error =>
            {
                Messages.Error(error.Message);
                exitCode = ExitCode.BadInput;
            });

            Print(null, evaluator.Run(tests), parsed.GetValue(json));
            foreach (var level in parsed.GetValue(levels) ?? [])
                Print(
                    level, evaluator.Run(NoiseMixer.Mix(tests, noises, level, parsed.GetValue(measure))), parsed.GetValue(json));
            return exitCode;
        });
        return command;
    }

    private static float[][] LoadNoises(string[] paths) => paths.Length == 0
        ? [SyntheticNoise.Jet(new Random(0), 30 * Timing.SampleRate)]
        : Cores.Map(paths, path =>
            AudioReader.ReadAll(path) is [_, ..] noise ? noise : throw new ReadbackException($"{path}: it holds no sound"));

    private static void Print(float? level, Score score, bool json)
    {
        if (!json)
        {
            var name = level is null ? "clean" : $"{level} dB";
            var words = score.WordAccuracy is { } share ? $", word accuracy {share:0.0%}" : "";
            Console.WriteLine(
                $"{name,6}: {score.Right} of {score.Tests} exactly right ({score.Accuracy:0.0%}){words}");
            return;
        }

        Results.PrintJson(null, writer =>
        {
            if (level is { } snr)
                writer.WriteNumber("snr", snr);
            writer.WriteNumber("tests", score.Tests);
            writer.WriteNumber("right", score.Right);
            writer.WriteNumber("accuracy", Math.Round(score.Accuracy, 4));
            if (score.WordAccuracy is { } wordAccuracy)
                writer.WriteNumber("wordAccuracy", Math.Round(wordAccuracy, 4));
        });
    }
}
