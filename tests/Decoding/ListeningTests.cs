using Readback.Server;

namespace Readback.Tests;

/// <summary>Several grammars, waits, events and audio. Each holds for a local recogniser and for one on a server.</summary>
public abstract class ListeningTests
{
    private static readonly Grammar Gear = Grammar.Parse("public <move> = landing gear <way> {way}; <way> = up | down;");
    private static readonly Grammar Flaps = Grammar.Parse("public <move> = set the flaps <way> {way}; <way> = full | half;");
    private static readonly Grammar Lights = Grammar.Parse("public <lights> = landing lights on [and flashing];");

    [Fact]
    public void A_result_names_its_grammar_and_rules_of_one_name_stay_apart()
    {
        var recognizer = Make(Gear);
        recognizer.Grammars.Add("flaps", Flaps);
        recognizer.Grammars.Add("again", Gear);
        Assert.Equal(
            [("main", "move", "down"), ("flaps", "move", "full")],
            Accepted(recognizer, Spoken("landing gear down", "set the flaps full"))
                .Select(result => (result.GrammarName, result.Intent, result.Slots["way"])));
    }

    [Fact]
    public void Only_the_grammars_that_were_on_when_it_was_said_are_heard()
    {
        var recognizer = Make(Gear);
        var (grammars, audio) = (recognizer.Grammars, Spoken("landing gear down", "set the flaps full"));
        Action[] changes =
        [
            () => grammars.Add("flaps", Flaps, isEnabled: false),
            () => grammars.EnableOnly("flaps"),
            () => grammars.Disable("flaps"),
            () => grammars.Enable("flaps", GrammarSet.MainName),
            () => grammars.Remove("flaps"),
        ];
        var results = new List<VoiceCommand>();
        foreach (var change in changes)
        {
            change();
            results.AddRange(recognizer.Process(audio));
        }

        Assert.Equal(
            [(0, "main"), (1, "flaps"), (3, "main"), (3, "flaps"), (4, "main")],
            from result in results.Concat(recognizer.Flush())
            where result.IsAccepted
            select ((int)(result.Start / Timing.Duration(audio.Length)), result.GrammarName));
    }

    [Fact]
    public void A_command_under_way_keeps_the_name_of_the_grammar_that_it_began_in()
    {
        var recognizer = Make(Gear);
        recognizer.Grammars.Add("flaps", Flaps);
        var audio = Spoken("set the flaps full");
        var nearTheEnd = SpeedTrials.Audible(audio).End.Value - Timing.Samples(0.2);
        Assert.Empty(recognizer.Process(audio.AsSpan(..nearTheEnd)));
        recognizer.Grammars.Disable("flaps");
        var result = Assert.Single(Accepted(recognizer, audio[nearTheEnd..]));
        Assert.Equal(("flaps", "move"), (result.GrammarName, result.Intent));
    }

    [Theory]
    [InlineData("landing", "lights on", 2.2, 1.5, 3, "landing lights on")]
    [InlineData("landing lights on", "and flashing", 1, 0.5, 1.6, "landing lights on and flashing")]
    public void Longer_waits_let_a_slow_speaker_finish(
        string before, string after, double pause, double tooShort, double enough, string whole)
    {
        float[] audio = [.. Silence(0.5), .. Trimmed(before), .. Silence(pause), .. Trimmed(after), .. Silence(enough + 1)];
        Assert.DoesNotContain(whole, TextsWith(TimeSpan.FromSeconds(tooShort)));
        Assert.Equal([whole], TextsWith(TimeSpan.FromSeconds(enough)));

        IEnumerable<string> TextsWith(TimeSpan wait) =>
            Accepted(Make(Lights, new() { Waits = new() { Extendable = wait, Unfinished = wait } }), audio).Select(r => r.Text);
    }

    [Theory]
    [InlineData("landing lights on", 0.1)]
    [InlineData("landing lights on", 2)]
    [InlineData("landing lights on and flashing", 0.8)]
    public void A_result_comes_when_its_wait_is_over(string text, double seconds)
    {
        var wait = TimeSpan.FromSeconds(seconds);
        var recognizer = Make(Lights, new() { Waits = new() { Complete = wait, Extendable = wait } });
        var result = Assert.Single(Accepted(recognizer, [.. Spoken(text), .. Silence(2)]));
        Assert.Equal(text, result.Text);
        Assert.InRange((result.DecidedAt - result.End).TotalSeconds, seconds, seconds + 0.2);
    }

    [Fact]
    public void The_wake_phrase_is_told_of_once_each_time_and_lasts_for_its_wait()
    {
        var recognizer = Make(
            Gear, new() { WakePhrase = "hey computer", Waits = new() { AfterWakePhrase = TimeSpan.FromSeconds(2) } });
        var (audio, expected, told) = (new List<float>(Silence(0.5)), new List<double>(), new List<double>());
        recognizer.WakePhraseHeard += (_, end) => told.Add(end.TotalSeconds);
        foreach (var (pause, command) in ((double, string)[])[(0.1, "landing gear up"), (3, "landing gear down")])
        {
            audio.AddRange(Trimmed("hey computer"));
            expected.Add(Timing.Duration(audio.Count).TotalSeconds);
            audio.AddRange([.. Silence(pause), .. Trimmed(command), .. Spoken("the weather is fine today")]);
        }

        Assert.Equal(["landing gear up"], Accepted(recognizer, [.. audio]).Select(result => result.Text));
        Assert.Equal(expected, told, (a, b) => Math.Abs(a - b) < 0.15);
    }

    [Fact]
    public void The_start_of_any_speech_is_told_of_and_that_of_a_tone_is_not()
    {
        var recognizer = Make(Gear);
        var (audio, expected, told) = (new List<float>(), new List<double>(), new List<double>());
        recognizer.SpeechStarted += (_, start) => told.Add(start.TotalSeconds);
        foreach (var text in (string[])["landing gear up", "nothing that it knows of"])
        {
            audio.AddRange([.. Silence(1), .. Tone(2000, length: 8000), .. Silence(1)]);
            expected.Add(Timing.Duration(audio.Count).TotalSeconds);
            audio.AddRange(Trimmed(text));
        }

        Accepted(recognizer, [.. audio]);
        Assert.Equal(expected, told, (a, b) => Math.Abs(a - b) < 0.15);
    }

    [Fact]
    public void A_result_has_its_own_audio_if_that_is_asked_for()
    {
        var audio = Spoken("landing gear up", "nothing that it knows of", "landing gear down");
        Assert.Null(Accepted(Make(Gear), audio)[0].Audio);

        var recognizer = Make(Gear, new() { KeepAudio = true });
        VoiceCommand[] results = [.. recognizer.Process(audio), .. recognizer.Flush()];
        Assert.Equal([true, false, true], results.Select(result => result.IsAccepted));
        foreach (var result in results)
        {
            var (start, end) = (Timing.Samples(result.Audio.Start.TotalSeconds), Timing.Samples(result.Audio.End.TotalSeconds));
            Assert.Equal(audio[start..end], result.Audio.Samples.ToArray());
            Assert.Equal(0.2, (result.Start - result.Audio.Start).TotalSeconds, 0.001);
            Assert.InRange((result.Audio.End - result.End).TotalSeconds, 0.1, 0.201);
        }
    }

    private protected abstract Recognizer Make(Grammar grammar, RecognizerOptions options = null);

    private static VoiceCommand[] Accepted(Recognizer recognizer, float[] audio) =>
        [.. recognizer.Process(audio).Concat(recognizer.Flush()).Where(result => result.IsAccepted)];

    private static float[] Trimmed(string text)
    {
        var speech = SyntheticPilot.Say(text);
        var audible = SpeedTrials.Audible(speech);
        return speech[audible.Start..audible.End];
    }
}

public sealed class LocalListeningTests : ListeningTests
{
    [Fact]
    public void The_audio_of_garbage_can_be_handed_to_another_recogniser()
    {
        var notes = Make(Grammar.Parse("public <note> = make a note <GARBAGE> {text};"), new() { KeepAudio = true });
        var note = Assert.Single(notes.Process(Spoken("make a note water the tomatoes")));
        var guesses = note.Words.Where(word => word.IsGuess).ToList();
        var stretch = note.Audio.Slice(guesses[0].Start, guesses[^1].End);
        var other = Make(Grammar.Parse("public <chore> = [make a note] (water | pick) the (tomatoes | roses);"));
        Assert.Equal("water the tomatoes", Assert.Single(other.Recognize(stretch.ToSampleProvider())).Text);
        Assert.True(note.Audio.Slice(TimeSpan.MinValue, TimeSpan.Zero).Samples.IsEmpty);
    }

    [Fact]
    public void Each_grammar_keeps_its_lexicon_and_courtesies_and_lends_them_the_wake_phrase()
    {
        var recognizer = Make(
            Grammar.Parse("public <a> = landing gear up;", Lexicon.Parse("zzq K AH0 M P Y UW1 T ER0")),
            new() { WakePhrase = "hey zzq" });
        recognizer.Grammars.Add(
            "other", Grammar.Parse("<COURTESY> = captain; public <b> = open the qqx;", Lexicon.Parse("qqx W IH1 N D OW0")));
        recognizer.Grammars.Disable(GrammarSet.MainName);
        var result = Assert.Single(recognizer.Process(Spoken("hey computer, open the window captain")));
        Assert.Equal((true, "other", "open the qqx"), (result.IsAccepted, result.GrammarName, result.Text));
    }

    [Fact]
    public void A_wrong_name_or_wait_is_refused_and_changes_nothing()
    {
        var grammars = Make(Grammar.Parse("public <a> = yes;")).Grammars;
        Assert.Contains("'mian'", Assert.Throws<ArgumentException>(() => grammars.Disable("main", "mian")).Message);
        Assert.Throws<ArgumentException>(() => grammars.Remove(GrammarSet.MainName));
        Assert.True(grammars.IsEnabled("main"));
        Assert.Throws<ArgumentOutOfRangeException>("Complete", () => new Waits { Complete = TimeSpan.FromSeconds(11) });
    }

    private protected override Recognizer Make(Grammar grammar, RecognizerOptions options = null) => new(grammar, options);
}

public sealed class RemoteListeningTests : ListeningTests, IAsyncLifetime
{
    private readonly List<RemoteRecognizer> clients = [];
    private RecognitionServer server;

    public async ValueTask InitializeAsync() => server = await RecognitionServer.StartAsync(new() { Port = 0 });

    public ValueTask DisposeAsync()
    {
        clients.ForEach(client => client.Dispose());
        return server.DisposeAsync();
    }

    private protected override Recognizer Make(Grammar grammar, RecognizerOptions options = null)
    {
        clients.Add(new RemoteRecognizer(new RemoteServer(server.Address), grammar, options));
        return clients[^1];
    }
}
