namespace Readback.Tests;

public class HeteronymTests
{
    [Theory]
    [InlineData("live", "L IH1 V", "I live here|Where does John live?|People live longer|Does Mary Smith live here?")]
    [InlineData("live", "L AY1 V", "Live music|We are live|Go live|Switch to live view")]
    [InlineData("lives", "L IH1 V Z", "She lives in Rome|My aunt lives here")]
    [InlineData("lives", "L AY1 V Z", "Nine lives|It saves lives")]
    [InlineData("read", "R IY1 D", "Read my mail|Did you read it?|I read every day")]
    [InlineData("read", "R EH1 D", "Have you read it?|I read it yesterday|Mark as read|I <w role='amazon:VBD'>read</w> it")]
    [InlineData("lead", "L IY1 D", "Lead the way|The lead singer")]
    [InlineData("lead", "L EH1 D", "A lead pipe|Made of lead")]
    [InlineData("close", "K L OW1 Z", "Close blinds|The doors close at five|It will close|When does the bank close?")]
    [InlineData("close", "K L OW1 S", "Stay close|Close to home|A close game")]
    [InlineData("wound", "W AW1 N D", "He wound the clock|It wound up")]
    [InlineData("wound", "W UW1 N D", "The wound healed|A deep wound")]
    [InlineData("bass", "B EY1 S", "Turn up the bass")]
    [InlineData("bass", "B AE1 S", "Grilled sea bass|A <w role='amazon:SENSE_1'>bass</w>")]
    [InlineData("record", "R IH0 K AO1 R D", "Record a show|Ready to record")]
    [InlineData("record", "R EH1 K ER0 D", "A new record|Record high|Record saved")]
    [InlineData("records", "R IH0 K AO1 R D Z", "It records video")]
    [InlineData("winds", "W IH1 N D Z", "Winds up to ten|Strong winds tonight|High winds this evening")]
    [InlineData("use", "Y UW1 S", "Energy use is up|In use")]
    [InlineData("resume", "R IH0 Z UW1 M", "Resume playback")]
    public void The_words_around_a_heteronym_choose_its_sounds(string word, string phones, string sentences) =>
        Assert.All(sentences.Split('|'), sentence => Assert.Equal(phones, Sounds(new Synthesizer(), sentence, word)));

    [Fact]
    public void A_users_entry_wins_over_the_context() =>
        Assert.Equal("L EH1 D", Sounds(new Synthesizer(lexicon: Lexicon.Parse("lead L EH1 D")), "Lead the way", "lead"));

    private static string Sounds(Synthesizer synthesizer, string ssml, string word) => string.Join(
        ' ',
        synthesizer.Analyze(ssml, new() { IsSsml = true }).SelectMany(phrase => phrase.Words)
            .Single(spoken => spoken.Text == word).Phonemes);
}
