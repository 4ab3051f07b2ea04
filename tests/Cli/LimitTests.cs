namespace Readback.Tests;

/// <summary>
/// Inputs at a limit, and far past it. The tool runs under caps on processor time and memory, so work that has no bound fails.
/// </summary>
public sealed class LimitTests : IDisposable
{
    private const string Hello = "public <a> = hello [<name>]; <name> = you;";

    private readonly Scratch scratch = new();

    public LimitTests() => Needs.Linux();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("word in a rule", 100, 100_000, "100 characters in a word")]
    [InlineData("word in capitals", 100, 100_000, "100 characters in a word")]
    [InlineData("word in a list", 100, 100_000, "left out")]
    [InlineData("wake phrase", 100, 100_000, "100 characters in a word")]
    [InlineData("respelling", 990, 100_000, "1000 characters")]
    [InlineData("pronunciations", 100, 50_000, "limit of 100")]
    [InlineData("nesting", 190, 100_000, "200")]
    [InlineData("repeats", 1000, 1_000_000_000, "2 million")]
    [InlineData("grammar's bytes", 4_000_000, 40_000_000, "4 MB")]
    [InlineData("text of a test", 900, 900_000, "1000 characters")]
    public void A_limit_admits_what_is_within_it_and_is_named_for_what_is_far_past_it(
        string kind, int within, int past, string limit)
    {
        Assert.DoesNotContain(limit, Run(ArgumentsFor(kind, within)).OrThrow().Error);
        var refusal = Run(ArgumentsFor(kind, past));
        Assert.Contains(limit, refusal.Error);
        Assert.InRange(refusal.Error.Length, 1, 500);
    }

    [Fact]
    public void Speech_that_would_not_fit_in_memory_is_refused()
    {
        var ssml = $"<speak>{string.Concat(Enumerable.Repeat("<break time='60s'/>", 3000))}</speak>";
        var error = Assert.Throws<ReadbackException>(() => new Synthesizer().Speak(ssml, new SpeechOptions { IsSsml = true }));
        Assert.Contains("limit of an hour", error.Message);
    }

    [Fact]
    public void A_graph_is_given_up_when_nobody_wants_it()
    {
        var building = Task.Factory.StartNew(
            () =>
            {
                GraphLimit.CancelThreadWith(new CancellationToken(canceled: true));
                Grammar.Parse(Hello);
            },
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        Assert.IsType<OperationCanceledException>(Assert.Throws<AggregateException>(building.Wait).InnerException);
        Assert.NotNull(Grammar.Parse(Hello).Match("hello"));
    }

    private string[] ArgumentsFor(string kind, int size)
    {
        var random = new Random(0);
        return kind switch
        {
            "word in a rule" => Recognize($"public <a> = {Word()};"),
            "word in capitals" => Recognize($"public <a> = {Word().ToUpperInvariant()};"),
            "word in a list" =>
                [.. Recognize("public <a> = call <name>;"), "--list", $"name={scratch.Text("l.txt", $"ann\n{Word()}")}"],
            "wake phrase" => [.. Recognize(Hello), "--wake", Word()],
            "respelling" => WithLexicon($"hello = {Word()}"),
            "pronunciations" => WithLexicon(string.Concat(Enumerable.Range(0, size).Select(i => $"hello = {i}\n"))),
            "nesting" => Recognize($"public <a> = {new string('(', size)}hello{new string(')', size)};"),
            "repeats" => Recognize($"public <a> = dial <digit>{{{size / 10}}};"),
            "grammar's bytes" => Recognize(Hello.PadRight(size)),
            _ =>
            [
                "eval", scratch.Text("t.jsonl", $$"""{"say": "{{"hello".PadRight(size)}}", "intent": "a"}"""),
                "--grammar", scratch.Text("a.gram", Hello),
            ],
        };

        string Word() => new(random.GetItems<char>("bacedifolu", size));

        string[] Recognize(string jsgf) =>
            ["recognize", scratch.Wav("a.wav", Silence(0.5)), "--grammar", scratch.Text("a.gram", jsgf)];

        string[] WithLexicon(string text) => [.. Recognize(Hello), "--lexicon", scratch.Text("a.dict", text)];
    }

    private static Outcome Run(string[] arguments) => Subprocess.Run(
        "sh",
        ["-c", "ulimit -t 30; exec \"$0\" \"$@\"", Places.Tool, .. arguments],
        new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = "0x30000000" });
}
