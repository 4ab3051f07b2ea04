using System.CommandLine;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback eval</c>.</summary>
internal sealed class EvalCommand
{
    private readonly Argument<string?> file = new("tests")
    {
        Description = "JSON lines with say or audio, intent and slots, or a manifest. [default: tests drawn from the grammar]",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<double> minRight = Arguments.Number("--min-right", "Fail if fewer percent are right.", 0.0, 0, 100);
    private readonly Option<double> maxWrong = Arguments.Number("--max-wrong", "Fail if more percent are wrong.", 100.0, 0, 100);
    private readonly Option<int> samples = Arguments.Number("--samples", "How many phrases to draw of each intent.", 8, 1, 1000);
    private readonly Option<int> takes = Arguments.Number("--takes", "How often each voice says a written test.", 2, 1, 100);
    private readonly Option<int> seed = new("--seed") { Description = "Another seed draws other tests, and varies the voices." };
    private readonly Option<string[]> noise = Arguments.Paths(
        "--noise", "Recordings of noise, or folders of them. [default: generated jet noise]");
    private readonly Option<float[]> levels = new("--snr")
    {
        Description = "Signal-to-noise ratios to test, in dB.",
        HelpName = "dB",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<SnrMeasure> measure = Arguments.Choice(
        "--measure", "Which powers the ratio compares.", Enum.GetValues<SnrMeasure>());
    private readonly Option<bool> json = Arguments.Json();
    private readonly Command command;
    private readonly RecognitionArguments recognition;

    private EvalCommand()
    {
        command = new Command("eval", "Test a grammar on speech, and name what fails.")
        {
            file, minRight, maxWrong, samples, takes, seed, noise, levels, measure, json,
        };
        recognition = new RecognitionArguments(command, needsGrammar: true);
        command.SetAction(Run);
    }

    public static Command Create() => new EvalCommand().command;

    private static float[][] LoadNoises(string[] paths) => paths.Length == 0
        ? [SyntheticNoise.Jet(new Random(0), 30 * Timing.SampleRate)]
        : Cores.Map(paths, path =>
            AudioReader.ReadAll(path) is [_, ..] noise ? noise : throw new ReadbackException($"{path}: it holds no sound"));

    private int Run(ParseResult parsed)
    {
        var hasPassed = true;
        var (grammar, options) = (recognition.Grammar(parsed), recognition.Options(parsed));
        var (evaluator, noises) = (new Evaluator(grammar, options), LoadNoises(Arguments.Expand(parsed.GetValue(noise))));
        var tests = LoadTests(parsed, grammar, options.WakePhrase, error => Fail(error.Message));
        if (!parsed.GetValue(json) && tests.Any(test => test.Say is not null))
            EvalReport.PrintCaveats(grammar);

        foreach (var snr in (float?[])[null, .. parsed.GetValue(levels) ?? []])
        {
            var results = Cores.Map([.. tests.Index()], test => test.Item.Judge(evaluator.Listen(AudioOf(test, snr))));
            var report = new EvalReport(grammar, results, snr);
            if (parsed.GetValue(json))
                Results.PrintJson(null, report.Write);
            else
                report.Print();
            if (report.PercentRight < parsed.GetValue(minRight))
                Fail($"{report.Name}: {report.PercentRight:0.##}% are right, below {minRight.Name} {parsed.GetValue(minRight)}");
            if (report.PercentWrong > parsed.GetValue(maxWrong))
                Fail($"{report.Name}: {report.PercentWrong:0.##}% are wrong, above {maxWrong.Name} {parsed.GetValue(maxWrong)}");
        }

        return hasPassed ? ExitCode.Done : ExitCode.BadInput;

        float[] AudioOf((int Index, CommandTest Item) test, float? snr) => snr is not { } decibels
            ? test.Item.Audio()
            : NoiseMixer.Mix(
                test.Item.Audio(),
                noises[test.Index % noises.Length],
                decibels,
                parsed.GetValue(measure),
                RandomDraws.Numbered(test.Index));

        void Fail(string cause)
        {
            Messages.Error(cause);
            hasPassed = false;
        }
    }

    private CommandTest[] LoadTests(ParseResult parsed, Grammar grammar, string? wakePhrase, Action<ReadbackException> skip)
    {
        var tests = parsed.GetValue(file) is { } path
            ? new TestFile(path, grammar, wakePhrase).Read(skip)
            : new DrawnTests(grammar, wakePhrase, RandomDraws.Numbered(parsed.GetValue(seed))).Draw(parsed.GetValue(samples));
        if (tests.Length == 0)
            throw new ReadbackException("the grammar's phrases are too long to draw; give a file of tests");
        if (tests.All(test => test is { Transcript: not null, IsNegative: true }))
            Messages.Warning($"{parsed.GetValue(file)}: the text column is empty, so a test is right only if nothing is obeyed");
        return new SyntheticTalkers(grammar.Lexicon, parsed.GetValue(seed)).Speak(tests, parsed.GetValue(takes));
    }
}
