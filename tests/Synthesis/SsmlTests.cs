namespace Readback.Tests;

public class SsmlTests
{
    private static readonly SpeechOptions Ssml = new() { IsSsml = true };

    [Theory]
    [InlineData("<speak>Salt & pepper</speak>", "salt and pepper")]
    [InlineData("<speak>1 < 2 &amp; caf&eacute;&nbsp;au&#32;lait</speak>", "one less than two and cafe au lait")]
    [InlineData("<speak><amazon:effect name='whispered'>Good night</amazon:effect></speak>", "good night")]
    [InlineData("<!DOCTYPE speak><speak>Ready</speak>", "ready")]
    [InlineData("<?xml version='1.0'?>\n<!DOCTYPE speak SYSTEM 'missing.dtd'><speak>Ready</speak>", "ready")]
    [InlineData("<speak><metadata>draft <b>two</b></metadata>Ready</speak>", "ready")]
    [InlineData("<speak><audio src='a?b=1&c=2'><desc>a bell</desc>Ding</audio></speak>", "ding")]
    [InlineData("<phoneme alphabet='x-amazon-pinyin' ph='bo2'>tomato</phoneme>", "tomato")]
    [InlineData("<voice name='en-US-JennyNeural'><prosody rate='0%'>Hi</prosody><break time='3'/></voice>", "hi")]
    [InlineData(
        "Your code is <emphasis>4821</emphasis>, 5 <mark name='a'/>km",
        "your code is four eight two one five kilometers")]
    public void Documents_are_read_as_vendors_accept_them(string text, string words) => Assert.Equal(words, Words(text));

    [Theory]
    [InlineData("date", "format='mdy'", "3/6/02", "march sixth oh two")]
    [InlineData("date", "format='ym'", "2026-02", "february twenty twenty six")]
    [InlineData("date", "format='y'", "1500", "fifteen hundred")]
    [InlineData("date", "format='dm'", "due 10-9", "due september tenth")]
    [InlineData("date", "format='yyyymmdd'", "1960-09-10", "september tenth nineteen sixty")]
    [InlineData("date", "", "????0922", "september twenty second")]
    [InlineData("date", "format='md'", "13/45", "thirteen slash forty five")]
    [InlineData("time", "format='hms24'", "1930", "nineteen thirty")]
    [InlineData("time", "format='hms12'", "1.05 P", "one oh five p m")]
    [InlineData("time", "", "1'21\"", "one minute twenty one seconds")]
    [InlineData("telephone", "format='39'", "+39(011) 77 x2", "plus three nine zero one one seven seven extension two")]
    [InlineData("telephone", "", "1-800-EXAMPLE", "one eight zero zero example")]
    [InlineData("characters", "format='glyphs'", "aB-4", "a capital b dash four")]
    [InlineData("cardinal", "", "1984", "one thousand nine hundred eighty four")]
    [InlineData("cardinal", "format=',' detail='.'", "-1.234,5", "minus one thousand two hundred thirty four point five")]
    [InlineData("cardinal", "", "XLIX", "forty nine")]
    [InlineData("ordinal", "", "1,001", "one thousand first")]
    [InlineData("fraction", "", "3+2/19", "three and two nineteenths")]
    [InlineData("unit", "", "10 foot", "ten feet")]
    [InlineData("duration", "format='ms'", "01:18", "one minute eighteen seconds")]
    [InlineData("address", "", "150th CT NE, Redmond, WA", "one hundred fiftieth court northeast redmond washington")]
    [InlineData("expletive", "", "darn", "beep")]
    public void Each_kind_of_say_as_is_read_by_its_format(string kind, string attributes, string text, string words) =>
        Assert.Equal(words, Words($"<say-as interpret-as='{kind}' {attributes}>{text}</say-as>"));

    [Theory]
    [InlineData("x-sampa", "t@'meItoU", "T AH0 M EY1 T OW0")]
    [InlineData("x-sampa", "&quot;b3`.d%A:r\\", "B ER1 D AA2 R")]
    [InlineData("ipa", "ˈbʌʔn̩", "B AH1 T AH0 N")]
    public void Phonetic_alphabets_give_their_sounds(string alphabet, string symbols, string phones) => Assert.Equal(
        phones,
        string.Join(' ', Phrases($"<phoneme alphabet='{alphabet}' ph=\"{symbols}\">x</phoneme>").Single().Words[0].Phonemes));

    [Fact]
    public void Emphasis_makes_a_word_longer_and_accents_even_a_function_word()
    {
        const string Emphatic = "It <emphasis level='strong'>is</emphasis> down";
        Assert.InRange(Cues(Emphatic)[1].Duration / Cues("It is down")[1].Duration, 1.2, 3);
        Assert.Contains(
            FullContextLabel.Of(Phrases(Emphatic).Single()), label => label.Phone == Phone.Z && label[Feature.Accent] == 1);
    }

    [Fact]
    public void A_built_in_voice_is_chosen_by_name_or_gender_and_any_other_changes_nothing()
    {
        var own = new ParametricVoice(Voice.English.Models with { Enhancement = null });
        var synthesizer = new Synthesizer(own);
        Assert.Equal(new Synthesizer().Speak("Hello"), synthesizer.Speak("<voice gender='female'>Hello</voice>", Ssml));
        Assert.Equal(new Synthesizer(Voice.Male).Speak("Hello"), synthesizer.Speak("<voice gender='male'>Hello</voice>", Ssml));
        Assert.Equal(synthesizer.Speak("Hello"), synthesizer.Speak("<voice name='Brian'>Hello</voice>", Ssml));
        Assert.Equal(
            [own, Voice.English, own],
            synthesizer.Analyze("one <voice name='x female'>two</voice> three", Ssml).Select(phrase => phrase.Voice));
    }

    [Fact]
    public void Cues_point_at_what_was_written()
    {
        const string Text = "<speak>Pay\r\n $2 &amp; <mark name='a>b'/><sub alias='go'> X </sub>caf&eacute;</speak>";
        Assert.Equal(
            [("pay", "Pay"), ("two", "$2"), ("dollars", "$2"), ("and", "&amp;"), ("a>b", "<mark name='a>b'/>"), ("go", "X"),
                ("cafe", "caf&eacute;")],
            Cues(Text).Select(cue => (cue.Text, Text.Substring(cue.TextStart, cue.TextLength))));
    }

    [Fact]
    public void Marks_fall_on_their_own_side_of_a_break_and_do_not_change_the_sound()
    {
        const string Text = "Up. <mark name='a'/><break time='1s'/><bookmark mark='b'/>Down<mark name='c'/>. <mark name='d'/>";
        var cues = Cues(Text);
        Assert.Equal(["up", "a", "b", "down", "c", "d"], cues.Select(cue => cue.Text));
        Assert.InRange((cues[2].Start - cues[1].Start).TotalSeconds, 1, 1.05);
        Assert.Equal((cues[3].Start, cues[3].Start + cues[3].Duration), (cues[2].Start, cues[4].Start));
        Assert.Equal(new Synthesizer().Speak("Up. <break time='1s'/>Down.", Ssml), new Synthesizer().Speak(Text, Ssml));
    }

    [Fact]
    public void No_jumble_in_a_say_as_is_a_fault() => ForSeeds(2000, random =>
    {
        var pieces = "1|0|12|2026|20260921|99999999999|?|????|.|,|:|/|-|+| |'|\"|p|May|IV|km|é".Split('|');
        var kind = random.Pick(
            "date time telephone characters cardinal ordinal digits fraction unit duration address".Split(' '));
        var format = random.Pick("|dmy|myd|y|hms|ms|,|glyphs".Split('|'));
        var text = string.Concat(Enumerable.Range(0, random.Next(6)).Select(_ => random.Pick(pieces)));
        var words = Words($"<say-as interpret-as='{kind}' format='{format}'>{text}</say-as>");
        Assert.True(words != "" || !text.Any(char.IsLetterOrDigit), $"{kind} {format} {text}");
    });

    private static string Words(string ssml) => string.Join(' ', new Synthesizer().ToWords(ssml, Ssml));

    private static IEnumerable<Phrase> Phrases(string ssml) => new Synthesizer().Analyze(ssml, Ssml);

    private static List<SpeechCue> Cues(string ssml)
    {
        var (reader, cues) = (new Synthesizer().Open(ssml, Ssml), new List<SpeechCue>());
        reader.CueReached += (_, cue) => cues.Add(cue);
        reader.ReadAll();
        return cues;
    }
}
