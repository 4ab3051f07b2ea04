namespace Readback.Tests;

public class PronunciationVariantTests
{
    [Theory]
    [InlineData("car", "K AA R | K AA")]
    [InlineData("three", "TH R IY | T R IY")]
    [InlineData("sofa", "S OW F AX | S OW F AA")]
    [InlineData("echo", "EH K OW | EH CH OW")]
    [InlineData("almond", "AA M AX N D | AA L M AX N D")]
    [InlineData("salmon", "S AE M AX N")]
    [InlineData("school", "S K UW L")]
    [InlineData("red", "R EH D")]
    public void A_word_is_heard_in_other_accents_too(string word, string expected) => Assert.Equal(
        expected,
        string.Join(" | ", PronunciationVariants.Of(word, Lexicon.English)
            .Select(phonemes => string.Join(' ', phonemes.Select(phoneme => phoneme.Phone)))));

    [Fact]
    public void A_users_entry_stands_alone() => Assert.Single(PronunciationVariants.Of("car", Lexicon.Parse("car K AA1 R")));
}
