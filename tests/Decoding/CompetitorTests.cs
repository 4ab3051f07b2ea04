using System.Text.Json;

namespace Readback.Tests;

/// <summary>
/// The decision among words that sound alike. The speech is by Flite's synthetic voices, except where it is said to be real.
/// </summary>
public class CompetitorTests
{
    [Theory]
    [InlineData("lock", "unlock")]
    [InlineData("deactivate", "activate")]
    [InlineData("increase", "decrease")]
    [InlineData("engage", "disengage")]
    [InlineData("start", "stop")]
    [InlineData("import", "export")]
    public void Opposites_are_found_both_ways(string word, string opposite)
    {
        Assert.Contains(opposite, Opposites.Of(word));
        Assert.Contains(word, Opposites.Of(opposite));
    }

    [Theory]
    [InlineData("light", "delight")]
    [InlineData("play", "display")]
    [InlineData("large", "enlarge")]
    public void A_word_that_only_seems_to_have_a_prefix_is_no_opposite(string word, string other)
    {
        Assert.DoesNotContain(other, Opposites.Of(word));
        Assert.DoesNotContain(word, Opposites.Of(other));
    }

    [Theory]
    [InlineData("elephant", "AX EH L AX F AX N T", false)]
    [InlineData("sofa", "S OW F AX ER", false)]
    [InlineData("typical", "R IY T IH P AX K AX L", true)]
    [InlineData("open", "R IY OW P AX N", true)]
    public void A_word_competes_only_with_what_could_be_said_in_English(string word, string phones, bool competes) =>
        Assert.Equal(competes, CompetitorsOf(word).Any(other => IsSaid(other, phones)));

    [Fact]
    public void Letters_that_spell_a_common_word_are_not_common_for_that()
    {
        var readings = CompetitorsOf("yes").Where(other => IsSaid(other, "Y UW EH S") || IsSaid(other, "AH S")).ToList();
        Assert.NotEmpty(readings);
        Assert.DoesNotContain(readings, other => other.Prior > 0);
        Assert.InRange(Assert.Single(CompetitorsOf("bus"), other => IsSaid(other, "AH S")).Prior, 1, 10);
    }

    [Theory]
    [InlineData("S T AA R T", false)]
    [InlineData("S T AA T", true)]
    public void An_opposite_is_likelier_if_the_word_fits_only_in_an_accent(string heard, bool isLikelier)
    {
        var stop = Assert.Single(CompetitorsOf("start", Phones.ParseEach(heard)[0]), other => IsSaid(other, "S T AA P"));
        Assert.Equal(isLikelier, stop.Prior > 0);
    }

    [Fact]
    public void The_index_finds_every_word_that_a_scan_of_the_dictionary_does()
    {
        var entries = PronouncingDictionary.English.Sample(stride: 1)
            .Select(entry => (entry.Word, Phones: Phoneme.PhonesOf(entry.Phonemes))).ToList();
        ForSeeds(6, random =>
        {
            var phones = random.Pick(entries).Phones;
            var most = phones.Length < 5 ? 1 : 2;
            Assert.Equal(
                entries.Where(entry => EditDistance.Between(phones, entry.Phones) is > 0 and var edits && edits <= most)
                    .Select(entry => entry.Word),
                PhoneticIndex.English.Near(phones).Select(entry => entry.Word));
        });
    }

    [Fact]
    public void Four_in_five_of_the_table_are_right_and_few_opposites_are_obeyed()
    {
        Needs.Program("flite");
        var trials = RivalTable.Listen(new RecognizerOptions());
        var wrong = trials.Where(trial => !trial.IsRight).ToList();
        var reversed = wrong.Count(trial => trial.IsReversed);
        Assert.True(wrong.Count <= 0.2 * trials.Length && reversed <= 4, string.Join('\n', wrong));
    }

    [Theory]
    [InlineData("digits/0_nicolas_18.opus", "public <a> = (<digit> <digit>) {n};", "")]
    [InlineData("read/1272/1272-128104-0012.opus", "public <a> = only fortunately {x} his own work never does get good;", "")]
    [InlineData(
        "an4/fjam/an79-fjam-b.opus",
        "public <a> = go | rubout (<letters> <digits>) {code} | (<letters> <digits>) {code};",
        "rubout j u i p three two eight")]
    public void Real_speech_is_not_taken_for_what_the_grammar_has_instead(string recording, string jsgf, string allowed)
    {
        Needs.Recordings();
        var results = new Recognizer(Grammar.Parse(jsgf)).Recognize(Places.Data(recording));
        Assert.DoesNotContain(results, result => result.IsAccepted && result.Text != allowed);
    }

    [Fact]
    public void Real_letters_that_fit_two_spellings_are_ambiguous_and_the_right_one_is_usually_offered()
    {
        Needs.Recordings();
        var spelled = DevData.Load("an4-dev.tsv").Where(test => Spelling.WordsOf(test.Truth.Text).All(word => word.Length == 1));
        var results = GrammarTest.Listen(GrammarTest.All(spelled, "public <spell> = <letters> {name};"))
            .SelectMany(heard => heard.Results, (heard, result) => (Said: heard.Test.Truth.Text, Result: result)).ToList();
        Assert.All(results.Select(one => one.Result), result =>
        {
            float[] confidences = [result.Confidence, .. result.Alternatives.Select(other => other.Confidence)];
            Assert.Equal(confidences.OrderDescending(), confidences);
            Assert.Distinct(result.Alternatives.Append(result).Select(one => one.Slots.GetValueOrDefault("name")));
        });

        var ambiguous = results.FindAll(one => one.Result.Reason == RejectionReason.Ambiguous);
        Assert.All(ambiguous, one => Assert.NotEmpty(one.Result.Alternatives));
        var offered = ambiguous.Count(one => one.Result.Alternatives.Append(one.Result).Any(other => other.Text == one.Said));
        Assert.InRange(offered, Math.Max(2, ambiguous.Count / 2), ambiguous.Count);
    }

    [Fact]
    public void What_is_heard_in_real_talk_is_not_padded_with_the_shortest_word()
    {
        Needs.Recordings();
        var talk = DevData.Load("crowd-dev.tsv")[..60];
        var heard = GrammarTest.Listen(GrammarTest.All(talk, "public <a> = xylophone quagmire;"), new())
            .SelectMany(one => one.Results).SelectMany(result => result.Heard.Split(' '));
        var said = talk.SelectMany(sentence => Spelling.WordsOf(sentence.Truth.Text)).Count(word => word == "a");
        Assert.InRange(heard.Count(word => word == "a"), said / 2, 2 * said);
    }

    [Fact]
    public void A_doubt_about_one_slot_leaves_the_others_sure()
    {
        Needs.Program("flite");
        var lexicon = Lexicon.Parse("merry M EH1 R IY0\nmarry M EH1 R IH0");
        var grammar = Grammar.Parse("public <send> = send (six | twelve) {count} roses to (merry | marry) {who} today;", lexicon);
        var result = Assert.Single(Listen(grammar, "send twelve roses to mary today", "rms", new()));
        var other = result.Alternatives[0];
        Assert.Equal(["marry", "merry"], new[] { result, other }.Select(one => one.Slots["who"]).Order());
        Assert.Equal(result.SlotConfidences["who"] + other.Confidence, result.SlotConfidences["count"], 0.01f);
    }

    [Fact]
    public void Homophones_are_alternatives_but_the_first_in_a_list_is_obeyed()
    {
        var grammar = GrammarBuilder.Parse("public <call> = call <name> {who};").AddList("name", ["Sean", "Shawn"]).Build();
        var result = Assert.Single(new Recognizer(grammar).Process(Spoken("call sean")));
        Assert.Equal(
            (true, "Sean", "Shawn"), (result.IsAccepted, result.Slots["who"], Assert.Single(result.Alternatives).Slots["who"]));
    }

    [Fact]
    public void A_rejection_tells_what_was_heard_and_that_and_its_alternatives_survive_as_json()
    {
        Needs.Program("flite");
        var grammar = Grammar.Parse("public <light> = turn on the (red | read | bed) {colour} light;");
        var result = Assert.Single(Listen(grammar, "turn on the green light", "rms", new()));
        Assert.Matches("^turn on the (?!red |read |bed )[a-z]+ light$", result.Heard);

        result = new VoiceCommand(result) { Alternatives = [grammar.Match("turn on the bed light")!] };
        var read = JsonSerializer.Deserialize<VoiceCommand>(JsonSerializer.Serialize(result))!;
        var other = Assert.Single(read.Alternatives);
        Assert.Equal(result.Heard, read.Heard);
        Assert.Equal(("turn on the bed light", "bed", 1f), (other.Text, other.Slots["colour"], other.Confidence));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<VoiceCommand>("""{"status": "accepted"}"""));
    }

    private static Competitor[] CompetitorsOf(string word, Phone[]? heard = null)
    {
        heard ??= Phoneme.PhonesOf(Lexicon.English.Pronounce(word)[0]);
        var segments = Array.ConvertAll(heard, phone => new PhoneSegment(phone, 0, 1));
        var hypothesis = new WordHypothesis(word, UtteranceRole.Command, 0, segments, 0);
        return AcousticModel.English.Verification.Competitors.Of(hypothesis, WordPlace.Inside);
    }

    private static bool IsSaid(Competitor competitor, string phones) => string.Join(' ', competitor.Phones) == phones;

    private static List<VoiceCommand> Listen(Grammar grammar, string said, string voice, RecognizerOptions options) =>
        new Evaluator(grammar, options).Listen([.. Silence(0.3), .. PeerVoices.Flite(said, voice), .. Silence(2)]);
}
