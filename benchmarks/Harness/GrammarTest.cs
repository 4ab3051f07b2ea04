using System.Collections.Concurrent;

namespace Readback.Benchmarks;

/// <summary>A test with the grammar that it is heard with, in JSGF.</summary>
internal sealed record GrammarTest(TestCase Test, string Jsgf)
{
    public static GrammarTest[] All(IEnumerable<TestCase> tests, string jsgf) =>
        [.. tests.Select(test => new GrammarTest(test, jsgf))];

    /// <summary>With default settings, unless others are given.</summary>
    public static Transcript[] Listen(IReadOnlyList<GrammarTest> tests, RecognizerOptions? options = null)
    {
        var grammars = new ConcurrentDictionary<string, Grammar>();
        return Cores.Map(tests, one => new Transcript(
            one.Test,
            new Evaluator(grammars.GetOrAdd(one.Jsgf, text => Grammar.Parse(text)), options ?? DevData.Options)
                .Listen(one.Test.Samples)));
    }

    /// <summary>The results of one test.</summary>
    internal sealed record Transcript(TestCase Test, List<VoiceCommand> Results)
    {
        public Score Score => Test.Judge(Evaluator.Accepted(Results));

        public bool IsRight => Score.Right == 1;

        public bool IsObeyed => Results.Exists(result => result.IsAccepted);

        /// <summary>Whether one result is all that the test holds.</summary>
        public bool IsRightResult(VoiceCommand result) =>
            Test.Judge([new Answer(result.Text, result.Intent, result.Slots)]).Right == 1;
    }
}
