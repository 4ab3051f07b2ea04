using Readback.Moonshine;

namespace Readback.Tests;

/// <summary>The real rescorer, by itself and with the recogniser.</summary>
public class MoonshineTests
{
    private const string Unfortunately = "read/1272/1272-128104-0012.opus";

    private static readonly Grammar Notes = Grammar.Parse(
        "public <note> = take a note <GARBAGE> {text}; public <gear> = gear (up | down) {position};");

    public MoonshineTests() => Needs.Rescorer();

    private static RecognizerOptions Options => new() { Rescorer = DevData.Moonshine };

    [Fact]
    public void Words_become_the_tokens_of_the_models_own_tokenizer()
    {
        var vocabulary = new Vocabulary(Path.Combine(Places.Rescorer, "tokenizer.json"));
        Assert.Equal([9333, 5162, 348, 2486, 670], vocabulary.Encode("Only fortunately his"));
        Assert.Equal("Only “x”", vocabulary.Decode([1, 9333, 29871, 229, 131, 159, 29916, 229, 131, 160, 2]));
    }

    [Fact]
    public void A_real_sentence_is_written_down_and_a_wrong_word_or_ending_is_where_the_score_falls()
    {
        var audio = AudioReader.ReadAll(Places.Data(Unfortunately));
        Assert.Equal("Only, unfortunately, his own work never does get good.", DevData.Moonshine.Transcribe(audio));
        string[] said = [.. "only unfortunately his own work never does get good".Split(' ')];
        var scores = DevData.Moonshine.Score(audio, [said, [said[0], "fortunately", .. said[2..]], said[..5]]);
        Assert.All(scores[0], score => Assert.InRange(score, -1.5f, 0));
        Assert.Equal([1], scores[1].Index().Where(word => word.Item < -3).Select(word => word.Index));
        Assert.Equal([5], scores[2].Index().Where(word => word.Item < -3).Select(word => word.Index));
    }

    [Theory]
    [InlineData("", "only")]
    [InlineData("only", "unfortunately")]
    [InlineData("only fortunately his", "own")]
    [InlineData("only unfortunately his own work never does get good", "")]
    public void It_tells_the_word_that_follows_some_others(string words, string next) =>
        Assert.Equal(next, DevData.Moonshine.WordAfter(AudioReader.ReadAll(Places.Data(Unfortunately)), Spelling.WordsOf(words)));

    [Fact]
    public void It_stops_unlisted_values_in_real_orders_and_keeps_the_right_ones()
    {
        TestCase[] orders = [.. DevData.Orders.Where((_, i) => i % 4 == 0)];
        var right = GrammarTest.Listen(GrammarTest.All(orders, DevData.Jsgf("coffee")), Options);
        var misses = GrammarTest.Listen(NearMisses.OrdersWithUnlistedValue(orders), Options with { ExplainsRejections = false });
        Assert.InRange(right.Count(one => one.IsRight), orders.Length - 1, orders.Length);
        Assert.InRange(misses.Average(one => one.IsObeyed ? 1 : 0), 0, 0.04);
    }

    [Theory]
    [InlineData("accent", "you want to be careful", "want to be careful")]
    [InlineData("accent", "follow the link below to register", "the link below to register")]
    [InlineData("crowd", "after the dissolution of the assembly", "after the solution of the assembly")]
    public void A_word_that_only_it_hears_clearly_stops_a_real_sentence(string corpus, string said, string nearMiss)
    {
        var row = Manifest.Read(Places.Data($"{corpus}-dev.tsv"))
            .First(one => one.Text.StartsWith(said, StringComparison.Ordinal));
        Assert.True(IsObeyed(row.Text));
        Assert.False(IsObeyed(nearMiss + row.Text[said.Length..]));

        bool IsObeyed(string text) =>
            new Recognizer(Grammar.Parse($"public <a> = {text};"), Options).Recognize(row.Audio).Any(result => result.IsAccepted);
    }

    [Fact]
    public void A_note_of_a_minute_survives_pauses_before_and_within_it_and_a_command_in_it_is_only_words()
    {
        Needs.Program("flite");
        var sentences = DevData.Some("read-dev.tsv", 7);

        // The readers' own breaths add up to 0.9 s to their pauses.
        float[] audio =
        [
            .. Before(1.5, Flite("take a note")), .. Before(1.5, Flite("gear down")),
            .. sentences.SelectMany(test => Before(0.8, test.Samples)), .. Silence(2), .. Flite("gear up"),
        ];
        var results = new Evaluator(Notes, Options).Listen(audio);

        Assert.Equal([(true, "note"), (true, "gear")], results.Select(result => (result.IsAccepted, result.Intent)));
        var note = results[0].Slots["text"];
        var said = Spelling.WordsOf($"gear down {string.Join(' ', sentences.Select(test => test.Truth.Text))}");
        Assert.InRange(results[0].End.TotalSeconds, 45, 120);
        Assert.InRange(EditDistance.Between(said, Spelling.WordsOf(note)), 0, said.Length / 5);
        Assert.Matches("^[A-Z].*[.,].*[A-Z]", note);

        static float[] Before(double pause, float[] speech) => [.. speech[SpeedTrials.Audible(speech)], .. Silence(pause)];
    }

    [Theory]
    [InlineData("according to new jersey law")]
    [InlineData("as a fast bowler")]
    public void A_note_keeps_the_words_in_which_its_speaker_trails_off(string words)
    {
        Needs.Program("flite");
        var row = Manifest.Read(Places.Data("crowd-dev.tsv")).First(one => one.Text.Contains(words, StringComparison.Ordinal));
        float[] audio = [.. NearMisses.InOneBreath(Flite("take a note"), AudioReader.ReadAll(row.Audio)), .. Silence(2.5)];
        var note = Assert.Single(new Evaluator(Notes, Options).Listen(audio)).Slots["text"];
        Assert.InRange(Spelling.WordsOf(note).Length, Spelling.WordsOf(row.Text).Length - 1, int.MaxValue);
    }

    [Fact]
    public void Silence_and_noise_are_no_note()
    {
        Needs.Program("flite");
        var opening = Flite("take a note");
        Assert.All(DevData.Noises.Append(Silence(8)), noise =>
        {
            var audio = noise[..Timing.Samples(8)];
            audio = [.. audio.Select((sample, i) => 0.3f * sample + opening.ElementAtOrDefault(i - Timing.SampleRate))];
            var result = Assert.Single(new Evaluator(Notes, Options).Listen(audio), result => result.IsAccepted);
            Assert.Equal(("note", null), (result.Intent, result.Slots.GetValueOrDefault("text")));
        });
    }

    [Fact]
    public void A_rejection_has_its_transcript()
    {
        var result = Assert.Single(new Recognizer(Notes, Options).Recognize(Places.Data(Unfortunately)));
        Assert.Equal((false, "Only, unfortunately, his own work never does get good."), (result.IsAccepted, result.Heard));
    }

    [Fact]
    public void The_tool_opens_no_socket_and_stores_nothing()
    {
        Needs.Program("strace");
        using var scratch = new Scratch();
        var home = Directory.CreateDirectory(scratch["home"]).FullName;
        string[] arguments =
        [
            "--follow-forks", "--seccomp-bpf", "--trace=socket,connect,mkdir,mkdirat,openat", "--output", scratch["calls"],
            Places.Tool, "recognize", "--rescorer", Places.Rescorer, "--grammar", Places.GrammarFile("coffee"),
            DevData.Orders[0].Name, Places.Data(Unfortunately),
        ];

        // The runtime's own socket for debuggers is no part of the native tool.
        var environment =
            new Dictionary<string, string> { ["HOME"] = home, ["TMPDIR"] = home, ["DOTNET_EnableDiagnostics"] = "0" };
        var outcome = Subprocess.Run("strace", arguments, environment).OrThrow();
        Assert.Contains("using the rescorer", outcome.Error);
        Assert.Contains("heard: Only, unfortunately", outcome.Output);
        var calls = File.ReadAllLines(scratch["calls"]);
        Assert.Contains(calls, call => call.Contains("libonnxruntime"));
        Assert.DoesNotContain(
            calls, call => ((string[])["socket(", "connect(", "mkdir", "O_CREAT", "machine-id"]).Any(call.Contains));
        Assert.Empty(Directory.GetFileSystemEntries(home));
    }

    private static float[] Flite(string text) => PeerVoices.Flite(text, "rms");
}
