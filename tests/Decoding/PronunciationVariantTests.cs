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
    [InlineData("thanks", "TH AE NG K S | TH AE N K S")]
    [InlineData("wings", "W IH NG Z")]
    [InlineData("red", "R EH D")]
    public void A_word_is_heard_in_other_accents_too(string word, string expected) => Assert.Equal(
        expected,
        string.Join(" | ", PronunciationVariants.Of(word, Lexicon.English).Select(Spell)));

    [Theory]
    [InlineData("car")]
    [InlineData("rosecliff")]
    public void A_users_entry_stands_alone(string word) =>
        Assert.Single(PronunciationVariants.Of(word, Lexicon.Parse($"{word} K AA1 R"), guessesWidely: true));

    [Theory]
    [InlineData("Rosecliff", "R OW Z K L IH F")]
    [InlineData("rosecliff's", "R OW Z K L IH F S")]
    [InlineData("Butuan", "B UW T UW AA N")]
    public void An_unlisted_name_is_heard_as_it_is_said_though_that_is_not_the_first_guess(string name, string said)
    {
        Assert.DoesNotContain(said, PronunciationVariants.Of(name, Lexicon.English).Select(Spell));
        Assert.Contains(said, PronunciationVariants.Of(name, Lexicon.English, guessesWidely: true).Select(Spell));
    }

    [Theory]
    [InlineData("kitchen")]
    [InlineData("kitchen's")]
    [InlineData("xkcd")]
    [InlineData("b2b")]
    [InlineData("'s")]
    [InlineData("💡")]
    public void A_listed_word_or_one_that_is_spelled_out_has_no_more_guesses(string word) =>
        Assert.Empty(Lexicon.English.Guesses(word));

    [Theory]
    [InlineData(400, true)]
    [InlineData(600, false)]
    public void Only_a_long_list_of_rare_names_goes_without_them(int count, bool hasRoom)
    {
        var names = Enumerable.Range(0, count).Select(i => $"zor{(char)('a' + i / 26)}u{(char)('a' + i % 26)}vik");
        var graph = Grammar.Parse($"public <name> = {string.Join(" | ", names)};").GraphFor(AcousticModel.English, null, false);
        Assert.Equal(hasRoom, PronunciationVariants.HasRoomForGuesses(graph.Utterances.Words, Lexicon.English));
    }

    [Fact]
    public void They_give_way_to_a_limit_on_the_graphs_size()
    {
        const string Names = "public <name> = rosecliff | butuan | poblacion | pallikoodam | ejecutiva;";
        static int StatesWithin(GraphLimit limit) =>
            Grammar.Parse(Names, null, limit).GraphFor(AcousticModel.English, null, false).States.Length;

        var tight = StatesWithin(GraphLimit.Full) - 100;
        Assert.InRange(StatesWithin(new GraphLimit(tight)), 1, tight);
    }

    private static string Spell(Phoneme[] phonemes) => string.Join(' ', phonemes.Select(phoneme => phoneme.Phone));
}
