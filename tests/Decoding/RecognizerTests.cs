using System.Text.Json;

namespace Readback.Tests;

/// <summary>On synthetic speech, so that these run anywhere.</summary>
public class RecognizerTests
{
    private static readonly Grammar Commands = Grammar.Parse("""
        public <gear> = gear (up | down) {position};
        public <lights> = landing lights on [and flashing];
        public <heading> = turn left heading (<digit> <digit> <digit>) {degrees};
        public <heat> = frobnicator on;
        """);

    [Theory]
    [InlineData(Scorer.Fused)]
    [InlineData(Scorer.Jud)]
    [InlineData(Scorer.Neural)]
    public void Every_scorer_finds_the_commands_in_a_stream(Scorer scorer) => Assert.Equal(
        ["gear down", "turn left heading two seven zero", "frobnicator on"],
        Accepted(
            Spoken("gear down", "turn left heading two seven zero", "frobnicator on"),
            new RecognizerOptions { Scorer = scorer }));

    [Fact]
    public void The_serialiser_writes_a_result_with_the_command_lines_names_and_reads_it_back()
    {
        var recognizer = new Recognizer(Commands);
        VoiceCommand[] results = [.. recognizer.Process(Spoken("turn left heading two seven zero")), .. recognizer.Flush()];
        var text = JsonSerializer.Serialize(Assert.Single(results));
        var json = JsonElement.Parse(text);
        Assert.Equal("accepted", json.GetProperty("status").GetString());
        Assert.Equal("270", json.GetProperty("slots").GetProperty("degrees").GetString());

        var read = JsonSerializer.Deserialize<VoiceCommand>(text)!;
        Assert.Equal(("heading", 270), (read.Intent, read.Get<int>("degrees")));
        Assert.Equal(text, JsonSerializer.Serialize(read));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<VoiceCommand>("""{"status": "accepted"}"""));
    }

    [Fact]
    public void Block_size_never_changes_a_result()
    {
        var audio = NoiseMixer.Mix(
            Spoken("gear up", "what a lovely day", "landing lights on")[..^16000],
            SyntheticPilot.EngineNoise(),
            15,
            SnrMeasure.Mean,
            new Random(0));
        var recognizer = new Recognizer(Commands);
        string[] Run(Func<int> size)
        {
            var results = new List<VoiceCommand>();
            for (int at = 0, count; at < audio.Length; at += count)
                results.AddRange(recognizer.Process(audio.AsSpan(at, count = Math.Min(size(), audio.Length - at))));
            return
            [
                .. results.Concat(recognizer.Flush()).Select(result =>
                    $"{result.IsAccepted} {result} {result.Confidence:R} {result.Start} {result.End} {result.DecidedAt}"),
            ];
        }

        var whole = Run(() => int.MaxValue);
        Assert.Equal(2, whole.Count(result => result.StartsWith("True", StringComparison.Ordinal)));
        Assert.Equal(whole, Run(() => 1));
        ForSeeds(4, random => Assert.Equal(whole, Run(() => random.Next(2000))));
    }

    [Fact]
    public void The_wait_is_shortest_where_the_grammar_cannot_go_on()
    {
        var waits = Listen(Spoken("gear down", "landing lights on", "gear up")).Where(result => result.IsAccepted)
            .Select(result => (result.DecidedAt - result.End).TotalSeconds).ToList();

        // This voice does not let "down" fade, so it sounds finished only after "up".
        Assert.InRange(waits[2], 0.1, 0.3);
        Assert.InRange(waits[0], 0.1, Math.Min(0.5, waits[1]));
        Assert.InRange(waits[1], 0.31, 0.8);
    }

    [Fact]
    public void The_times_are_those_of_the_speech()
    {
        var audio = Spoken("gear down");
        var (result, speech) = (Listen(audio).Single(), SpeedTrials.Audible(audio));
        Assert.Equal(Timing.Duration(speech.Start.Value).TotalSeconds, result.Start.TotalSeconds, 0.1);
        Assert.Equal(Timing.Duration(speech.End.Value).TotalSeconds, result.End.TotalSeconds, 0.1);
    }

    [Fact]
    public void A_pause_in_the_middle_of_a_command_is_waited_out() =>
        Assert.Equal(
            ["turn left heading one four zero"],
            Accepted([.. Spoken("turn left heading")[..^4000], .. SyntheticPilot.Say("one four zero")]));

    [Theory]
    [InlineData("turn left heading")]
    [InlineData("i wonder what is for dinner tonight")]
    public void Half_a_command_and_other_talk_are_rejected(string text) =>
        Assert.Equal([false], Listen([.. Spoken(text), .. Silence(1)]).Select(result => result.IsAccepted).Distinct());

    [Fact]
    public void Silence_noise_and_invalid_samples_are_no_commands_and_do_no_harm() => Assert.Equal(
        ["gear up"], Accepted(
        [
            .. Silence(3), .. Noise(48000), float.NaN, float.PositiveInfinity, 1e30f, .. Silence(1), .. Spoken("gear up"),
        ]));

    [Theory]
    [InlineData(0.01f, 0)]
    [InlineData(1, 0.3f)]
    public void Gain_and_offset_do_not_matter(float gain, float offset) =>
        Assert.Equal(["gear down"], Accepted([.. Spoken("gear down").Select(sample => gain * sample + offset)]));

    [Fact]
    public void With_a_wake_phrase_only_what_follows_it_is_accepted() => Assert.Equal(
        ["gear down", "landing lights on"],
        Accepted(
            [.. Spoken("gear up", "hey copilot, gear down", "hey copilot"), .. Silence(1), .. Spoken("landing lights on")],
            new RecognizerOptions { WakePhrase = "Hey copilot" }));

    [Fact]
    public void Sensitivity_zero_accepts_no_doubtful_command()
    {
        var audio = NoiseMixer.Mix(Spoken("gear down"), SyntheticPilot.EngineNoise(), 0, SnrMeasure.Mean, new Random(0));
        Assert.Empty(Accepted(audio, new RecognizerOptions { Sensitivity = 0 }));
        Assert.Equal(["gear down"], Accepted(audio, new RecognizerOptions { Sensitivity = 1 }));
    }

    [Fact]
    public void The_partial_result_grows_word_by_word()
    {
        var recognizer = new Recognizer(Commands);
        var partials = Spoken("turn left heading two seven zero").Chunk(160)
            .Select(block => (recognizer.Process(block), recognizer.Partial).Partial).ToList();
        Assert.Subset(partials.ToHashSet(), new HashSet<string> { "turn", "turn left heading", "turn left heading two seven" });
        Assert.Equal("", partials[^1]);
    }

    [Fact]
    public void A_new_grammar_lets_the_command_under_way_finish_and_then_takes_over()
    {
        var (recognizer, audio) =
            (new Recognizer(Commands), Spoken("turn left heading two seven zero", "gear up", "open the pod bay doors"));
        var results = recognizer.Process(audio.AsSpan(0, 24000)).ToList();
        recognizer.Grammar = Grammar.Parse("public <doors> = open the pod bay doors;");
        results.AddRange(recognizer.Process(audio.AsSpan(24000)));
        Assert.Equal(["heading", "doors"], results.Where(result => result.IsAccepted).Select(result => result.Intent));
    }

    [Fact]
    public void Nothing_is_allocated_between_results()
    {
        var (recognizer, audio) = (new Recognizer(Commands), Spoken("turn left heading two seven zero", "gear up"));
        recognizer.Process(audio);
        var allocated = 0L;
        for (var at = 0; at + 160 <= audio.Length; at += 160)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var results = recognizer.Process(audio.AsSpan(at, 160));
            allocated += results.Count == 0 ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
        }

        Assert.Equal(0, allocated);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1_000)]
    [InlineData(100_000)]
    public void A_command_is_heard_however_rare_its_first_word_is_weighted(int odds)
    {
        var grammar = Grammar.Parse($"public <r> = /{odds}/ gear down | /1/ switch off the landing lights;");
        var result = Assert.Single(new Evaluator(grammar, new()).Listen(Spoken("switch off the landing lights")));
        Assert.Equal((true, "switch off the landing lights"), (result.IsAccepted, result.Text));
    }

    private static List<VoiceCommand> Listen(float[] audio, RecognizerOptions options = null) =>
        new Evaluator(Commands, options ?? new()).Listen(audio);

    private static string[] Accepted(float[] audio, RecognizerOptions options = null) =>
        [.. Evaluator.Accepted(Listen(audio, options)).Select(answer => answer.Text)];
}
