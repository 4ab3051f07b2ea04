using System.Numerics.Tensors;

namespace Readback.Tests;

/// <summary>Courtesies, garbage and other talkers, on synthetic speech, so that these run anywhere.</summary>
public class UtteranceTests
{
    private const string Door = "public <door> = (open | close) {action} the garage door;";
    private const string Reminder = "public <remind> = remind me to <GARBAGE> {what} [at (five | six) {hour} o'clock];";

    [Theory]
    [InlineData("", "please open the garage door", true)]
    [InlineData("", "captain open the garage door", false)]
    [InlineData("<COURTESY> = captain | if you can;", "captain open the garage door if you can", true)]
    [InlineData("<COURTESY> = captain | if you can;", "please open the garage door", false)]
    [InlineData("<COURTESY> = <VOID>;", "please open the garage door", false)]
    [InlineData("<COURTESY> = <VOID>;", "open the garage door", true)]
    public void A_grammar_can_replace_the_courtesies(string rule, string said, bool isObeyed)
    {
        // Its own text, as a server is sent it, must do the same.
        foreach (var jsgf in (string[])[Door + rule, Grammar.Parse(Door + rule).ToString()])
            Assert.Equal(isObeyed ? ["open the garage door"] : [], Accepted(jsgf, Spoken(said)).Select(command => command.Text));
    }

    [Fact]
    public void Commands_in_one_breath_arrive_in_order_with_their_own_times()
    {
        var commands = Accepted(Door, Spoken("open the garage door then close the garage door and open the garage door"));
        Assert.Equal(["open", "close", "open"], commands.Select(command => command.Slots["action"]));
        Assert.All(commands.Zip(commands.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
    }

    [Fact]
    public void Each_command_knows_the_others_of_its_breath_and_of_no_other()
    {
        var commands = Accepted(Door, Spoken("open the garage door then close the garage door", "open the garage door"));
        Assert.Equal([commands[..2], commands[..2], commands[2..]], commands.Select(command => command.Breath));
    }

    [Fact]
    public void Tagged_garbage_gives_a_guess_at_its_words_with_their_times()
    {
        var command = Assert.Single(Accepted(Reminder, Spoken("remind me to call my mother at six o'clock")));
        Assert.Equal(("remind me to at six o'clock", "six"), (command.Text, command.Slots["hour"]));
        Assert.Contains("mother", command.Slots["what"], StringComparison.Ordinal);
        Assert.Equal(
            command.Slots["what"], string.Join(' ', command.Words.Where(word => word.IsGuess).Select(word => word.Text)));
        Assert.All(command.Words.Zip(command.Words.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
    }

    [Theory]
    [InlineData("open the garage door")]
    [InlineData("open the big green garage door")]
    [InlineData("open the one that i showed you yesterday garage door")]
    public void Garbage_matches_any_speech_or_none_and_is_not_reported_without_a_tag(string said)
    {
        var command = Assert.Single(Accepted("public <door> = open the <GARBAGE> garage door;", Spoken(said)));
        Assert.Equal(["open", "the", "garage", "door"], command.Words.Select(word => word.Text));
    }

    [Fact]
    public void A_command_inside_garbage_is_not_obeyed() => Assert.Equal(
        ["remind"], Accepted(Door + Reminder, Spoken("remind me to close the garage door")).Select(command => command.Intent));

    [Fact]
    public void Garbage_alone_matches_no_silence_or_noise() =>
        Assert.Empty(Accepted("public <any> = <GARBAGE> {words};", [.. Silence(2), .. Noise(48000), .. Silence(1)]));

    [Theory]
    [InlineData("remind me to feed the cat at five o'clock", "remind hour=five what=feed the cat")]
    [InlineData("remind me to", "remind")]
    public void In_typed_text_garbage_takes_what_no_other_word_does(string text, string meaning) =>
        Phrases.AssertMeans(meaning, Grammar.Parse(Reminder), text);

    [Fact]
    public void A_rule_of_the_grammars_own_called_garbage_stays_its_own() =>
        Phrases.AssertMeans(null, Grammar.Parse("public <bin> = empty the <garbage>; <garbage> = trash;"), "empty the box");

    [Fact]
    public void A_quieter_talker_vetoes_nothing()
    {
        float[] audio = [.. Silence(1), .. Spoken("close the garage door")];
        var other = new Synthesizer()
            .Speak("and then we drove all the way up to the mountains where it was snowing quite heavily that week");
        var both = audio.AsSpan(0, Math.Min(audio.Length, other.Length));
        TensorPrimitives.MultiplyAdd<float>(other.AsSpan(0, both.Length), Decibels.ToAmplitude(-16), both, both);
        Assert.Equal("close the garage door", Assert.Single(Accepted(Door, audio)).Text);
    }

    [Fact]
    public void A_new_grammar_hears_a_command_that_had_begun_before_it_came() => Assert.All([0.4, 0.6, 0.8, 1.1], seconds =>
    {
        var (recognizer, audio) = (new Recognizer(Grammar.Parse("public <gear> = gear up;")), Spoken("close the garage door"));
        var results = recognizer.Process(audio.AsSpan(0, Timing.Samples(seconds))).ToList();
        recognizer.Grammar = Grammar.Parse(Door);
        results.AddRange(recognizer.Process(audio.AsSpan(Timing.Samples(seconds))));
        Assert.Equal([(true, "close the garage door")], results.Select(result => (result.IsAccepted, result.Text)));
    });

    [Fact]
    public void A_command_that_is_broken_off_is_reported_as_interrupted_and_its_rest_is_not_obeyed()
    {
        var audio = Spoken("open the garage door");
        var recognizer = new Recognizer(Grammar.Parse($"{Door} public <which> = garage door;"));
        var results = recognizer.Process(audio.AsSpan(0, Timing.Samples(1))).ToList();
        recognizer.Control(DecoderControl.Discard);
        results.AddRange(recognizer.Process(audio.AsSpan(Timing.Samples(1))));
        Assert.Equal(RejectionReason.Interrupted, results[0].Reason);
        Assert.Empty(Evaluator.Accepted(results));
    }

    [Fact]
    public void A_command_that_is_longer_than_the_history_is_heard_whole()
    {
        var digits = string.Join(' ', Enumerable.Repeat("one four seven three nine five", 9));
        var audio = Spoken(digits);
        Assert.True(Timing.Duration(audio.Length).TotalSeconds > 18);
        Assert.Equal(digits, Assert.Single(Accepted("public <number> = <digits>;", audio)).Text);
    }

    private static List<VoiceCommand> Accepted(string jsgf, float[] audio) =>
        new Evaluator(Grammar.Parse(jsgf), new RecognizerOptions()).Listen(audio).FindAll(result => result.IsAccepted);
}
