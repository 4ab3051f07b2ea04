using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>What a recogniser accepted in each test, and the share of a core that took.</summary>
internal sealed record Trial(IReadOnlyList<TestCase> Tests, Answer[][] Answers, double CoreShare)
{
    public Score[] Scores => [.. Tests.Zip(Answers, (test, answers) => test.Judge(answers))];

    public Score Total => Score.Sum(Scores);
}

/// <summary>A recogniser to compare, streamed with its default settings.</summary>
/// <param name="Run">Takes the name of a shared grammar.</param>
internal sealed record Contender(string Name, Func<string, IReadOnlyList<TestCase>, Trial> Run)
{
    public static Contender Default { get; } = Ours("Readback", Scorer.Fused);

    public static Contender Peer { get; } = new("PocketSphinx", (name, tests) =>
    {
        var (grammar, runs) = (DevData.Grammar(name), PocketSphinx.Stream(name, tests));
        return new Trial(
            tests,
            [.. runs.Select(run => PocketSphinx.Accepted(grammar, run))],
            runs.Sum(run => run.Cpu) / 3600 / DevData.Hours(tests));
    });

    /// <summary>The peer is last.</summary>
    public static Contender[] All => [Default, Ours("Network alone", Scorer.Neural), Ours("JUD alone", Scorer.Jud), Peer];

    public static Contender Ours(string label, Scorer scorer) => new(label, (name, tests) =>
    {
        var evaluator = new Evaluator(DevData.Grammar(name), DevData.Options with { Scorer = scorer });
        Cores.Map([.. tests.Take(Environment.ProcessorCount)], test => evaluator.Listen(test.Samples));
        var before = Process.GetCurrentProcess().TotalProcessorTime;
        var answers = Cores.Map(tests, test => Evaluator.Accepted(evaluator.Listen(test.Samples)));
        return new Trial(
            tests, answers, (Process.GetCurrentProcess().TotalProcessorTime - before).TotalHours / DevData.Hours(tests));
    });
}
