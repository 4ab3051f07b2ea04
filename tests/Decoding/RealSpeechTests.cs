namespace Readback.Tests;

/// <summary>Floors under the shipped model's accuracy on people that it was not trained on.</summary>
public class RealSpeechTests
{
    public RealSpeechTests() => Needs.Recordings();

    [Fact]
    public void Noise_that_begins_after_a_long_silence_adds_no_command_to_the_order_that_follows() => Assert.All(
        Soak.HoursOfOrders().First(), order => Assert.InRange(order.Results.Count(result => result.IsAccepted), 0, 1));

    [Fact]
    public void Clean_orders_are_exactly_right() => Assert.InRange(Run("coffee", DevData.Orders).Accuracy, 0.97, 1);

    [Fact]
    public void Orders_in_noise_at_6_dB_are_exactly_right() =>
        Assert.InRange(Run("coffee", DevData.OrdersInNoise(6)).Accuracy, 0.85, 1);

    [Fact]
    public void Orders_over_a_quieter_talker_are_exactly_right() =>
        Assert.InRange(Run("coffee", Speakers.OrdersOverTalk()).Accuracy, 0.88, 1);

    [Fact]
    public void No_learners_sentence_is_obeyed_as_an_order() => Assert.DoesNotContain(
        GrammarTest.Listen(GrammarTest.All(DevData.Load("accent-dev.tsv"), DevData.Jsgf("coffee")), new RecognizerOptions()),
        heard => heard.IsObeyed);

    [Fact]
    public void Single_words_are_right() => Assert.InRange(Run("words", DevData.Load("words-dev.tsv")).Accuracy, 0.93, 1);

    [Fact]
    public void Most_single_words_are_answered_within_a_fifth_of_a_second_of_audio()
    {
        var evaluator = new Evaluator(DevData.Grammar("words"), new RecognizerOptions());
        var delays = DevData.Load("words-dev.tsv").Where((_, i) => i % 4 == 0)
            .SelectMany(word => evaluator.Listen([.. word.Samples, .. Silence(1)]))
            .Where(result => result.IsAccepted)
            .Select(result => (result.DecidedAt - result.End).TotalSeconds).Order().ToList();
        Assert.InRange(delays[delays.Count / 2], 0.1, 0.2);
    }

    [Fact]
    public void One_of_hundreds_of_sentences_is_not_pruned_away_over_a_bad_radio()
    {
        TestCase[] sentences = [.. DevData.Load("crowd-dev.tsv"), .. DevData.Load("accent-dev.tsv")];
        var grammar = Grammar.Parse(Speakers.OneOf(sentences.Select(test => test.Truth.Text)));
        var some = sentences.Where((_, i) => i % 4 == 0).ToArray().With(Speakers.OverRadio);
        Assert.InRange(new Evaluator(grammar, new RecognizerOptions()).Run(some).Accuracy, 0.77, 1);
    }

    [Theory]
    [InlineData("basil a catholic order of priests was founded in the town")]
    [InlineData("thwaites grew up in the melbourne suburb of rosanna")]
    public void A_sentence_that_begins_oddly_is_not_pruned_away(string said)
    {
        var recording = Manifest.Read(Places.Data("crowd-dev.tsv")).Single(utterance => utterance.Text == said);
        var results = new Recognizer(Grammar.Parse(Speakers.OneOf([said]))).Recognize(recording.Audio);
        Assert.Equal(said, Assert.Single(Evaluator.Accepted(results)).Text);
    }

    [Theory]
    [InlineData("seven four one oh five nine two", "7410592")]
    [InlineData("seven nine three five four two nine", "7935429")]
    public void A_telephone_number_that_is_said_in_groups_is_one_command(string said, string number)
    {
        var recording = Manifest.Read(Places.Data("an4-dev.tsv")).Single(utterance => utterance.Text == said);
        var results = new Recognizer(Grammar.Parse("public <dial> = <digits> {number};")).Recognize(recording.Audio);
        Assert.Equal(number, Assert.Single(results).Slots["number"]);
    }

    [Fact]
    public void Read_speech_and_noise_hold_no_orders()
    {
        TestCase[] tests = [.. Rejection.Talk().Where((_, i) => i % 4 == 0), .. Rejection.NoiseAlone()[..5]];
        Assert.Empty(Contender.Default.Run("coffee", tests).Answers.SelectMany(answers => answers));
    }

    private static Score Run(string grammar, TestCase[] tests) =>
        new Evaluator(DevData.Grammar(grammar), new RecognizerOptions()).Run(tests);
}
