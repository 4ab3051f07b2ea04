using System.Text.Json;

namespace Readback.Tests;

/// <summary>The built tool, on a machine with no sound server.</summary>
public sealed class CommandLineTests : IDisposable
{
    private static readonly Dictionary<string, string> NoPrograms = new() { ["PATH"] = "" };

    private readonly Scratch scratch = new();
    private readonly string grammar;
    private readonly string speech;

    public CommandLineTests()
    {
        grammar = scratch.Text("gear.gram", "public <gear> = gear (up | down) {position};");
        speech = scratch.Wav("a.wav", Spoken("gear down"));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Recognize_prints_the_json_of_the_contract()
    {
        var json = JsonElement.Parse(Assert.Single(Run("recognize", "--grammar", grammar, "--json", speech).OrThrow().Lines));
        Assert.Equal(
            [
                "file", "status", "text", "intent", "slots", "values", "confidence", "start", "end", "decidedAt", "words",
                "slotConfidences", "alternatives",
            ],
            json.EnumerateObject().Select(field => field.Name));
        Assert.Equal(
            [speech, "accepted", "gear down", "gear", """{"position":"down"}"""],
            json.EnumerateObject().Take(5).Select(field => field.Value.ToString()));
    }

    [Fact]
    public void A_list_fills_a_rule_from_a_file_in_any_encoding_and_warns_of_what_it_leaves_out()
    {
        File.WriteAllText(scratch["ways.txt"], "Up\r\n🎉\r\n\r\n Down! \r\n", System.Text.Encoding.Unicode);
        var open = scratch.Text("open.gram", "public <gear> = gear <way> {way};");
        var outcome = Run(
            "recognize", "--grammar", open, "--list", $"way={scratch["ways.txt"]}", "--list", $"wya={grammar}", speech).OrThrow();
        Assert.Contains("gear(way: Down!)", outcome.Output);
        Assert.Contains($"warning: {scratch["ways.txt"]}:2: '🎉' cannot be pronounced", outcome.Error);
        Assert.Contains("never uses <wya>", outcome.Error);
        Assert.Equal(2, Run("grammar", open, "--list", "ways.txt").ExitCode);
    }

    [Fact]
    public void One_bad_file_is_reported_and_the_others_are_still_processed()
    {
        var outcome = Run("recognize", "--grammar", grammar, scratch["none.wav"], grammar, scratch.Folder, speech);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("gear down", Assert.Single(outcome.Lines));
        Assert.Equal(
            [
                $"error: {scratch["none.wav"]}: no such file",
                $"error: {grammar}: cannot read audio: it is in no known audio format",
                $"error: {scratch.Folder}: this is a folder, not a file",
            ],
            outcome.Error.TrimEnd().ReplaceLineEndings("\n").Split('\n'));
    }

    [Theory]
    [InlineData("raw -e signed -b 16", "")]
    [InlineData("wav -r 8000 -e mu-law", "")]
    [InlineData("wav -r 48000", "remix 1 1v-1 dcshift 0.2")]
    [InlineData("wav -e float -b 32", "gain -70")]
    [InlineData("aiff -r 22050", "remix 0 1")]
    [InlineData("flac -r 96000", "")]
    [InlineData("mp3 -r 44100 -c 2", "")]
    [InlineData("ogg", "")]
    [InlineData("opus -c 6", "")]
    public void Any_recording_can_come_on_standard_input(string format, string effects)
    {
        var bytes = Encodings.Encode(Spoken("gear down"), format, effects);
        var outcome = Subprocess.Run(Places.Tool, ["recognize", "--grammar", grammar, "-"], input: bytes).OrThrow();
        Assert.StartsWith("-: gear down", Assert.Single(outcome.Lines));
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public async Task Recognize_and_listen_can_use_a_server()
    {
        using var server = new RunningTool(null, "serve", "--port", "0");
        string[] remote = ["--grammar", grammar, "--server", $"{await server.UntilListeningAsync()}"];
        Assert.Equal(2, Run(["recognize", speech, speech, .. remote]).OrThrow().Lines.Count(line => line.Contains("gear down")));
        Assert.Contains(
            "gear down", Run(["listen", "--input", speech, "--output", scratch["out.wav"], .. remote]).OrThrow().Output);
        Assert.Equal(2, Run(["recognize", speech, "--scorer", "neural", .. remote]).ExitCode);
    }

    [Fact]
    public void Grammar_shows_samples_and_parses_text()
    {
        Assert.Contains("gear up  ->  gear(position: up)", Run("grammar", grammar).OrThrow().Lines);
        Assert.Equal(
            [
                """{"status":"accepted","text":"gear up","intent":"gear","slots":{"position":"up"},"values":{"position":["up"]}}""",
                """{"status":"rejected","text":"","intent":"","slots":{},"values":{},"""
                    + "\"matched\":\"gear\",\"unexpected\":null,\"expected\":[\"down\",\"up\"]}",
            ],
            Run("grammar", grammar, "--json", "--parse", "Gear UP!", "--parse", "gear").OrThrow().Lines);
    }

    [Fact]
    public void Adapt_skips_what_is_of_no_use_and_writes_a_profile_that_recognize_takes()
    {
        scratch.Wav("silent.wav", Silence(1));
        scratch.Wav("b.wav", Spoken("what a lovely day"));
        var manifest = scratch.Text("m.tsv", "audio\ttext\na.wav\tgear down\nsilent.wav\tgo\nb.wav\tgear down\nnone.wav\tgo");
        var outcome = Run("adapt", manifest, "--output", scratch["me.profile"]).OrThrow();
        Assert.Contains("silent.wav: no speech", outcome.Error);
        Assert.Contains("b.wav: it does not fit its transcript", outcome.Error);
        Assert.Contains("none.wav: no such file", outcome.Error);
        Assert.Contains(
            "gear down", Run("recognize", "--grammar", grammar, "--profile", scratch["me.profile"], speech).OrThrow().Output);
    }

    [Fact]
    public void A_truncated_recording_gives_what_it_holds_with_a_warning()
    {
        File.WriteAllBytes(speech, File.ReadAllBytes(speech)[..^20001]);
        var outcome = Run("recognize", "--grammar", grammar, speech).OrThrow();
        Assert.Contains("gear down", outcome.Output);
        Assert.Contains("cut short", outcome.Error);
    }

    [Fact]
    public void A_grammar_error_is_one_line_with_its_place() =>
        AssertRefused(
            $"{scratch["bad.gram"]}:2:7: expected ')'",
            "recognize",
            "--grammar",
            scratch.Text("bad.gram", "public <a> =\n  (up ;"),
            speech);

    [Fact]
    public void An_absent_device_is_one_line()
    {
        AssertRefused("no microphone has 'nonesuch' in its name", "listen", "--device", "nonesuch");
        AssertRefused("no speaker has 'nonesuch' in its name", "say", "hello", "--speaker", "nonesuch");
    }

    [Fact]
    public void A_file_that_is_not_what_it_should_be_is_one_line()
    {
        AssertRefused($"{speech}: this is not a voice", "say", "hello", "--voice", speech);
        AssertRefused($"{grammar}: it needs the header", "train", "voice", grammar, "--output", scratch["v"]);
        AssertRefused($"{scratch["no/such.wav"]}: cannot write", "say", "hello", "--output", scratch["no/such.wav"]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("fly")]
    [InlineData("recognize a.wav")]
    [InlineData("recognize --grammar g --jsno a.wav")]
    [InlineData("say")]
    [InlineData("say hi --style shy")]
    [InlineData("say hi --rate 9")]
    [InlineData("say hi --engine units")]
    [InlineData("cockpit --flightgear nowhere")]
    public void Wrong_usage_exits_with_2(string arguments) =>
        Assert.Equal(2, Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ExitCode);

    [Theory]
    [InlineData("recognise", "command 'recognise'. Did you mean 'recognize'?")]
    [InlineData("lsiten --help", "command 'lsiten'. Did you mean 'listen'?")]
    [InlineData("help", "command 'help'. Did you mean '--help'?")]
    [InlineData("transcribe a.wav", "command 'transcribe'. Add --help to see the usage.")]
    [InlineData("train modle m.tsv --output m", "command 'modle'. Did you mean 'model'?")]
    [InlineData("recognize --gramar g a.wav", "option '--gramar'. Did you mean '--grammar'?")]
    [InlineData("recognize -grammar g a.wav", "option '-grammar'. Did you mean '--grammar'?")]
    [InlineData("grammar --jsno g", "option '--jsno'. Did you mean '--json'?")]
    [InlineData("eval m --grammar g --noise n --SNR=5", "option '--SNR'. Did you mean '--snr'?")]
    [InlineData("-x", "option '-x'. Add --help to see the usage.")]
    [InlineData("say hi -o a.wav", "option '-o'. Did you mean '--output'?")]
    public void A_mistyped_word_is_named_with_the_nearest_right_one(string arguments, string message)
    {
        var outcome = Run(arguments.Split(' '));
        Assert.Equal((2, $"error: Unknown {message}"), (outcome.ExitCode, outcome.Error.TrimEnd()));
    }

    [Fact]
    public void Without_a_command_the_help_is_printed()
    {
        Assert.Equal(Run("--help").OrThrow().Output, Run().Output);
        Assert.Equal(Run("train", "--help").OrThrow().Output, Run("train").Output);
    }

    [Fact]
    public void Say_can_print_its_words_and_a_leading_dash_may_be_text() =>
        Assert.Equal(["minus five degrees help"], Run("say", "--words", "-5", "degrees", "--", "--help").OrThrow().Lines);

    [Fact]
    public void Without_ffmpeg_a_format_that_needs_it_is_named_with_the_cure()
    {
        byte[] amr = [.. "#!AMR\n"u8, .. new byte[1000]];
        var outcome = Subprocess.Run(Places.Tool, ["recognize", "--grammar", grammar, "-"], NoPrograms, amr);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("it is AMR, which needs ffmpeg; install", outcome.Error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_miniaudio_it_is_named_and_all_else_works(bool isPresentButDamaged)
    {
        Needs.Linux();
        Needs.Program("ffmpeg");
        File.WriteAllBytes(scratch["a.flac"], Encodings.Encode(Spoken("gear up"), "flac"));
        var tool = CopyOfToolWithoutNativeLibraries();
        if (isPresentButDamaged)
            scratch.Text("libminiaudio.so", "no library");
        string[] arguments = ["recognize", "--grammar", grammar, scratch["a.flac"], speech];

        var outcome = Subprocess.Run(tool, arguments, NoPrograms);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("it is FLAC, and the native library libminiaudio.so is missing or cannot be loaded", outcome.Error);
        Assert.Contains("gear down", Assert.Single(outcome.Lines));
        Assert.Contains("gear up", Subprocess.Run(tool, arguments).OrThrow().Lines[0]);
    }

    [Fact]
    public void Listen_reads_a_pipe_and_saves_a_reply_that_says_the_same()
    {
        var outcome = Subprocess.Run(
            Places.Tool,
            ["listen", "--grammar", grammar, "--input", "-", "--json", "--output", scratch["reply.wav"]],
            input: File.ReadAllBytes(speech)).OrThrow();
        Assert.Equal("gear down", Soak.AnswerOf(Assert.Single(outcome.Lines)).Text);
        Assert.Contains("gear down", Run("recognize", "--grammar", grammar, scratch["reply.wav"]).Output);
    }

    [Fact]
    public void Say_writes_what_the_library_speaks_and_an_empty_text_an_empty_file()
    {
        Run("say", "--file", scratch.Text("a.txt", "@ gate 47"), "--style", "loud", "--seed", "3", "--output", scratch["b.wav"])
            .OrThrow();
        AssertClose(
            new Synthesizer().Speak("at gate forty seven", new() { Style = SpeakingStyle.Loud, Seed = 3 }),
            AudioReader.ReadAll(scratch["b.wav"]),
            1e-4f);
        Run("say", "", "--output", scratch["b.wav"]).OrThrow();
        Assert.Empty(AudioReader.ReadAll(scratch["b.wav"]));
    }

    [Fact]
    public void Restyle_raises_the_pitch_and_stress_names_the_style()
    {
        Run("restyle", speech, scratch["b.wav"], "--style", "angry").OrThrow();
        Assert.InRange(
            PitchTracker.Track(AudioReader.ReadAll(scratch["b.wav"])).Median / PitchTracker.Track(
                AudioReader.ReadAll(speech)).Median, 1.4, 2.3);
        var json = JsonElement.Parse(Run("stress", "--json", speech).OrThrow().Output);
        Assert.Equal([speech, "neutral"], json.EnumerateObject().Select(field => field.Value.GetString()));
    }

    [Fact]
    public void Eval_scores_a_manifest_clean_and_in_noise()
    {
        var manifest = scratch.Text("m.tsv", "audio\tspeaker\ttext\na.wav\tme\tgear down\na.wav\tme\tgear up\n");
        Assert.Equal(
            [
                "clean: 1 of 2 exactly right (50.0%), word accuracy 75.0%; 1 wrong, 0 refused",
                "-40 dB: 0 of 2 exactly right (0.0%), word accuracy 0.0%; 0 wrong, 2 refused",
            ],
            Run("eval", manifest, "--grammar", grammar, "--snr", "-40").OrThrow().Lines
                .Where(line => line.Contains(" exactly right", StringComparison.Ordinal)));
    }

    [Fact]
    public void Without_a_microphone_the_demo_says_so_and_saves_a_whole_conversation()
    {
        Assert.SkipWhen(
            Run("devices").Output.Contains("microphone", StringComparison.Ordinal),
            "This machine has a microphone, which the demo would open.");
        var outcome = Run("demo", "--output", scratch["demo.wav"]).OrThrow();
        Assert.Contains("no microphone", outcome.Error);
        var commandLines = 3 * Cli.DemoScript.Commands.Length;
        Assert.All(outcome.Lines[..commandLines].Chunk(3), turn =>
            Assert.StartsWith(turn[0].Replace("pilot", "heard", StringComparison.Ordinal) + " ", turn[1]));
        Assert.Collection(
            outcome.Lines[commandLines..].Where(line => !line.StartsWith("pilot", StringComparison.Ordinal)),
            line => Assert.Matches("^ignored  other-speech, heard: .*not put the ", line),
            line => Assert.StartsWith("ignored  unknown-word", line),
            line => Assert.StartsWith("replied  Did you mean turn ", line));
        Assert.InRange(Timing.Duration(AudioReader.ReadAll(scratch["demo.wav"]).Length).TotalSeconds, 15, 90);
    }

    private string CopyOfToolWithoutNativeLibraries()
    {
        var dependencies = File.ReadAllText($"{Places.Tool}.deps.json");
        foreach (var file in new DirectoryInfo(AppContext.BaseDirectory).GetFiles())
        {
            if (file.Name.StartsWith("readback", StringComparison.Ordinal) || dependencies.Contains(file.Name))
                file.CopyTo(scratch[file.Name]);
        }

        return scratch["readback"];
    }

    private Outcome Run(params string[] arguments) =>
        Subprocess.Run(Places.Tool, arguments, new Dictionary<string, string> { ["PULSE_SERVER"] = $"unix:{scratch["none"]}" });

    private void AssertRefused(string message, params string[] arguments)
    {
        var outcome = Run(arguments);
        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith($"error: {message}", Assert.Single(outcome.Error.TrimEnd().Split('\n')));
    }
}
