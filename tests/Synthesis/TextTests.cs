namespace Readback.Tests;

public class TextTests
{
    [Theory]
    [InlineData("Gate 47", "gate forty seven")]
    [InlineData("1,234,567 and 007", "one million two hundred thirty four thousand five hundred sixty seven and zero zero seven")]
    [InlineData("the 1st, 22nd and 100th", "the first twenty second and one hundredth")]
    [InlineData("3.14 or .5", "three point one four or point five")]
    [InlineData("It is -5°C, not −12.", "it is minus five degrees celsius not minus twelve")]
    [InlineData(
        "$1, $3.50, £0.01 and €2.5 million",
        "one dollar three dollars and fifty cents one penny and two point five million euros")]
    [InlineData("12.5% of 10-20", "twelve point five percent of ten to twenty")]
    [InlineData("at 3:05 pm, 9 a.m. or 14:00 or 7:00", "at three oh five p. m. nine a. m. or fourteen hundred or seven o'clock")]
    [InlineData("2026-12-20", "december twentieth twenty twenty six")]
    [InlineData("on 7/4/1776 and 25/12/2005", "on july fourth seventeen seventy six and december twenty fifth two thousand five")]
    [InlineData("Mar. 3, 1905 or the 3rd of May", "march third nineteen oh five or the third of may")]
    [InlineData("in 1999, the 1980s", "in nineteen ninety nine the nineteen eighties")]
    [InlineData(
        "1 ft, 5000ft, 80 km/h, 1013 hPa",
        "one foot five thousand feet eighty kilometers per hour one thousand thirteen hectopascals")]
    [InlineData("2 1/2 cups, 3/4", "two and one half cups three quarters")]
    [InlineData("Dr. Smith of Elm St. met Mrs. Lee, etc.", "doctor smith of elm street met missus lee et cetera")]
    [InlineData("No. 5, e.g. this. No.", "number five for example this no")]
    [InlineData("NASA, the ILS, two CPUs, the U.S.", "nasa the i. l. s. two c. p. u's the u. s.")]
    [InlineData("PULL IT UP", "pull it up")]
    [InlineData("A plan B, seat 12A", "a plan b. seat twelve a.")]
    [InlineData("“Naïve” café’s résumé", "naive cafe's resume")]
    [InlineData("call 555-0123 & me@example.com", "call five five five zero one two three and me at example dot com")]
    [InlineData("v 1.2.10", "v. one point two point ten")]
    [InlineData("<break/>", "less than break greater than")]
    public void Text_is_read_as_a_person_would(string text, string words) => Assert.Equal(words, Words(text, new()));

    [Theory]
    [InlineData("heading 090", "heading zero niner zero")]
    [InlineData("N12AB, contact 118.5", "november one two alpha bravo contact one one eight decimal five")]
    [InlineData("runway 27L, FL350, 250 kt", "runway two seven left flight level three five zero two five zero knots")]
    public void A_radio_reading_goes_digit_by_digit_with_the_spelling_alphabet(string text, string words) =>
        Assert.Equal(words, Words(text, new() { IsRadio = true }));

    [Theory]
    [InlineData("<speak>a <sub alias='World Wide Web'>WWW</sub> page</speak>", "a world wide web page")]
    [InlineData("<say-as interpret-as='characters'>ab1</say-as>", "a. b. one")]
    [InlineData("<say-as interpret-as='ordinal'>12</say-as> <say-as interpret-as='digits'>12</say-as>", "twelfth one two")]
    [InlineData("<say-as interpret-as='date' format='dmy'>3.4.2010</say-as>", "april third twenty ten")]
    [InlineData(
        "<?xml version='1.0'?><speak xmlns='http://www.w3.org/2001/10/synthesis'><s>x &amp; <emphasis>y</emphasis></s></speak>",
        "x. and y.")]
    public void Ssml_changes_the_words(string ssml, string words) => Assert.Equal(words, Words(ssml, new() { IsSsml = true }));

    [Theory]
    [InlineData("<phoneme alphabet='ipa' ph='ˈpiːtoʊ'>pitot</phoneme>", "P IY1 T OW0")]
    [InlineData("<phoneme alphabet='arpabet' ph='P IY1 T OW0'/>", "P IY1 T OW0")]
    [InlineData("the end", "DH IY0 EH1 N D")]
    [InlineData("to record a record", "T UW1 R IH0 K AO1 R D AH0 R EH1 K ER0 D")]
    public void Markup_and_neighbours_choose_the_sounds(string ssml, string phones) =>
        Assert.Equal(
            phones, string.Join(
                ' ',
                Phrases(ssml, new() { IsSsml = true }).SelectMany(phrase => phrase.Words).SelectMany(word => word.Phonemes)));

    [Theory]
    [InlineData("<speak>open", "SSML: ")]
    [InlineData("a\n<break time='soon'/>", "SSML:2:2: 'soon' is not a break")]
    [InlineData("<sub>x</sub>", "SSML:1:2: <sub> needs the attribute 'alias'")]
    [InlineData("<!DOCTYPE speak [<!ENTITY x 'y'>]><speak>&x;</speak>", "SSML: ")]
    public void Faulty_ssml_is_refused_before_anything_is_said(string ssml, string message) =>
        Assert.StartsWith(
            message, Assert.Throws<ReadbackException>(() => new Synthesizer().Open(ssml, new() { IsSsml = true })).Message);

    [Fact]
    public void Punctuation_ends_phrases_and_only_a_yes_or_no_question_rises() => Assert.Equal(
        [(Ending.Continuation, false), (Ending.Question, true), (Ending.Question, false), (Ending.Exclamation, false)],
        Phrases("Mr. Lee, is it 3.5? What is it? Stop!", new()).Select(phrase => (phrase.Ending, phrase.Rises)));

    [Theory]
    [InlineData("extra", "EH1 K|S T R AH0")]
    [InlineData("singer", "S IH1 NG|ER0")]
    [InlineData("altitude", "AE1 L|T AH0|T UW2 D")]
    public void A_syllable_takes_the_longest_legal_onset(string word, string syllables) =>
        Assert.Equal(
            syllables,
            string.Join('|', Syllabifier.Of(Lexicon.English.Pronounce(word)[0]).Select(syllable => string.Join(' ', syllable))));

    [Fact]
    public void Any_jumble_of_characters_is_spoken_without_a_fault() => ForSeeds(300, random =>
    {
        string[] pieces =
        [
            "1",
            "0",
            "99999999999999999999",
            ".",
            ",",
            ":",
            "/",
            "-",
            " ",
            "$",
            "%",
            "A",
            "s",
            "th",
            "May",
            "St",
            "FL",
            "pm",
            "é",
            "\u0301",
            "😀",
            "\ud800",
            "'",
            "\n",
            "\0",
            "½",
        ];
        var text = string.Concat(Enumerable.Range(0, 12).Select(_ => random.Pick(pieces)));
        Assert.All(Phrases(text, new() { IsRadio = random.Chance(0.3) }).Where(phrase => phrase.Words.Length > 0), phrase =>
            Assert.InRange(FullContextLabel.Of(phrase).Length, 3, 2000));
    });

    private static IEnumerable<Phrase> Phrases(string text, SpeechOptions options) => new Synthesizer().Analyze(text, options);

    private static string Words(string text, SpeechOptions options) =>
        string.Join(' ', Phrases(text, options).SelectMany(phrase => phrase.Words).Select(word => word.Text));
}
