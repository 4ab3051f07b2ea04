namespace Readback.Tests;

/// <summary>
/// What is said around and instead of commands, by Flite's synthetic voices, which the model was not trained on.
/// </summary>
public class TalkTests
{
    private static readonly Grammar Home = Grammar.Load(CasePath("talk.gram"));
    private static readonly string[] Voices = ["rms", "awb", "kal16"];

    public TalkTests() => Needs.Program("flite");

    public static TheoryData<string, string> Table() =>
        [.. File.ReadLines(CasePath("talk.tsv")).Skip(1).Select(line => line.Split('\t')).Select(row => (row[0], row[1]))];

    [Theory]
    [MemberData(nameof(Table))]
    public void Only_what_was_said_is_obeyed(string said, string obeyed) => Assert.All(Voices, voice =>
    {
        var results = Listen(said, voice, new());
        Assert.Equal(obeyed, Obeyed(results));
        Assert.NotEmpty(results);
    });

    [Theory]
    [InlineData("do not ever close the garage door")]
    [InlineData("why did you turn off the bedroom light")]
    [InlineData("please don't turn on the hall light")]
    [InlineData("you can't set the heating to twenty degrees")]
    [InlineData("open the garage door not yet")]
    [InlineData("no turn on the kitchen light")]
    [InlineData("don't … open the garage door")]
    [InlineData("open the garage door no wait close the garage door")]
    public void Other_words_in_the_breath_give_one_rejection_with_the_closest_command(string said) => Assert.All(Voices, voice =>
    {
        var result = Assert.Single(Listen(said, voice, new()));
        Assert.Equal((false, RejectionReason.OtherSpeech), (result.IsAccepted, result.Reason));
        Assert.Contains(result.Text, said, StringComparison.Ordinal);
        Assert.NotEmpty(result.Intent);
    });

    [Theory]
    [InlineData("computer open the garage door", "open the garage door")]
    [InlineData("computer please open the garage door", "open the garage door")]
    [InlineData("and so i told him about it computer open the garage door", "open the garage door")]
    [InlineData("computer open the garage door … turn on the hall light", "open the garage door | turn on the hall light")]
    [InlineData("computer open the garage door … … … … turn on the hall light", "open the garage door")]
    [InlineData("computer don't open the garage door", "-")]
    [InlineData("computer … … never open the garage door", "-")]
    [InlineData("please open the garage door", "-")]
    public void A_wake_phrase_opens_one_breath_and_excuses_only_what_came_before_it(string said, string obeyed) =>
        Assert.All(Voices, voice => Assert.Equal(obeyed, Obeyed(Listen(said, voice, new() { WakePhrase = "computer" }))));

    [Theory]
    [InlineData("don't open the garage door", "open the garage door")]
    [InlineData("i asked him to open the garage door tomorrow morning before breakfast", "open the garage door")]
    [InlineData(
        "first close the garage door and later turn off the hall light", "close the garage door | turn off the hall light")]
    [InlineData("i asked him to turn on the bathroom light", "-")]
    public void Spotting_finds_commands_inside_talk(string said, string obeyed) =>
        Assert.All(Voices, voice => Assert.Equal(obeyed, Obeyed(Listen(said, voice, new() { Anywhere = true }))));

    [Theory]
    [InlineData("turn on the bathroom light", RejectionReason.UnknownWord, "turn on the bedroom light")]
    [InlineData("set the heating to twelve degrees", RejectionReason.UnknownWord, "set the heating to twenty degrees")]
    [InlineData("set the heating to nineteen", RejectionReason.Incomplete, "set the heating to nineteen degrees")]
    public void A_near_miss_has_its_reason_and_the_closest_command(string said, RejectionReason reason, string closest) =>
        Assert.All(Voices, voice =>
        {
            var result = Assert.Single(Listen(said, voice, new()));
            Assert.Equal((false, reason, closest), (result.IsAccepted, result.Reason, result.Text));
        });

    [Theory]
    [InlineData("open the garage", "door")]
    [InlineData("turn on the kitchen", "light")]
    [InlineData("set the heating to", "degrees")]
    public void Only_the_words_that_were_said_of_an_unfinished_command_have_any_confidence(string said, string last) =>
        Assert.All(Voices, voice =>
        {
            var (result, spoken) = (Assert.Single(Listen(said, voice, new())), said.Split(' ').Length);
            Assert.Equal((false, RejectionReason.Incomplete, last), (result.IsAccepted, result.Reason, result.Words[^1].Text));
            Assert.All(result.Words.Take(spoken), word => Assert.InRange(word.Confidence, 0.5, 1));
            Assert.All(result.Words.Skip(spoken), word => Assert.Equal(0, word.Confidence));
        });

    [Fact]
    public void A_number_that_runs_on_past_its_range_is_not_obeyed_in_part() => Assert.All(Voices, voice =>
    {
        var listener = new Evaluator(Grammar.Parse("public <set> = choose (0..100) {value};"), new RecognizerOptions());
        Assert.Equal("-", Obeyed(listener.Listen(PeerVoices.Flite("choose a hundred and one", voice))));
    });

    [Fact]
    public void A_courtesy_after_a_pause_is_no_utterance_of_its_own() =>
        Assert.All(
            Voices, voice => Assert.True(Assert.Single(Listen("open the garage door … thank you", voice, new())).IsAccepted));

    private static string CasePath(string name) => Path.Combine(Places.Repository, "tests", "Cases", name);

    private static string Obeyed(List<VoiceCommand> results) =>
        string.Join(" | ", Evaluator.Accepted(results).Select(answer => answer.Text).DefaultIfEmpty("-"));

    /// <summary>A gap is 0.3 s from one sound to the next.</summary>
    private static List<VoiceCommand> Listen(string said, string voice, RecognizerOptions options)
    {
        var parts = said.Split('…', StringSplitOptions.TrimEntries)
            .Select(text => text == "" ? [] : Trimmed(PeerVoices.Flite(text, voice)));
        return new Evaluator(Home, options).Listen([.. parts.SelectMany(part => Silence(0.3).Concat(part)), .. Silence(2)]);

        static float[] Trimmed(float[] speech) => speech[SpeedTrials.Audible(speech)];
    }
}
