using System.Globalization;
using System.Text;
using System.Xml;
using Readback.Speech.Recognition;
using Readback.Speech.Recognition.SrgsGrammar;
using Grammar = Readback.Speech.Recognition.Grammar;
using GrammarBuilder = Readback.Speech.Recognition.GrammarBuilder;
using SemanticValue = Readback.Speech.Recognition.SemanticValue;

namespace Readback.Tests;

/// <summary>System.Speech's grammars and results, tried with typed text.</summary>
public class SpeechGrammarTests
{
    private const string Vehicles = "a car the truck a boat that plane";

    [Theory]
    [InlineData("Open Notepad", "open notepad")]
    [InlineData("What's up?", "what's up")]
    [InlineData("Hello, World!", "hello world")]
    [InlineData("Go to Room 101", "go to room one oh one")]
    [InlineData("Call Zoë - now", "call zoe now")]
    [InlineData("R&B <mix> {one}; [two] a/b", "R&B <mix> {one}; [two] a/b")]
    public void A_result_is_written_as_its_grammar_is(string phrase, string typed) =>
        Assert.Equal(phrase, Emulate(new Choices("open door", phrase), typed)?.Text);

    [Fact]
    public void A_choice_that_cannot_be_said_is_left_out_and_a_blank_one_is_optional()
    {
        var call = new GrammarBuilder("call") + new Choices("Ann", "🎉", "李 Wei") + new Choices("now", " ");
        Assert.Equal(["call Ann", null, null], "call ann|call|call wei".Split('|').Select(text => Emulate(call, text)?.Text));
    }

    [Fact]
    public void Keys_nest_and_values_keep_their_types()
    {
        var amount = new Choices(new SemanticResultValue("a little", 2f), new SemanticResultValue("a lot", 20));
        var change = new SemanticResultKey("side", new Choices("Left", "Right")) + new GrammarBuilder("by");
        change.Append(new SemanticResultKey("amount", amount));
        var turn = new GrammarBuilder(new SemanticResultValue("turn", "TURN")) + new SemanticResultKey("change", change);
        turn.Append(new SemanticResultKey("urgent", new SemanticResultValue("at once", true)), 0, 1);

        Assert.Equal("TURN{change={side=Left amount=2:Single}}", Show(Emulate(turn, "turn left by a little")));
        Assert.Equal(
            "TURN{change={side=Right amount=20:Int32} urgent=True:Boolean}", Show(Emulate(turn, "turn right by a lot at once")));
        var sml = Emulate(turn, "turn left by a lot").ConstructSmlFromSemantics().CreateNavigator();
        Assert.Equal("20", sml.SelectSingleNode("/SML[@text='turn Left by a lot']/change/amount").Value);
    }

    [Fact]
    public void A_key_that_is_given_two_values_is_an_error_and_never_a_guess()
    {
        var keyed = new GrammarBuilder(new SemanticResultKey("digit", new Choices("one", "two")), 1, 3);
        var valued = new GrammarBuilder(new Choices(new SemanticResultValue("one", 1), new SemanticResultValue("two", 2)), 1, 3);
        Assert.Equal(("{digit=two}", "1:Int32"), (Show(Emulate(keyed, "two two")), Show(Emulate(valued, "one one"))));
        Assert.Throws<InvalidOperationException>(() => Emulate(keyed, "one two").Semantics);
        Assert.Throws<InvalidOperationException>(() => Emulate(valued, "one two").Semantics);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(0, 3)]
    [InlineData(2, 2)]
    [InlineData(2, 4)]
    [InlineData(1, 255)]
    [InlineData(3, int.MaxValue)]
    public void A_repeat_takes_just_its_counts(int min, int max)
    {
        using var engine = EngineOf(new Grammar("dial" + new GrammarBuilder("nine", min, max)));
        Assert.All(Enumerable.Range(0, 7), count => Assert.Equal(
            count >= min && count <= max,
            engine.EmulateRecognize($"dial {string.Join(' ', Enumerable.Repeat("nine", count))}") is not null));
    }

    /// <summary>The cases are those of System.Speech's manual.</summary>
    [Theory]
    [InlineData(SubsetMatchingMode.OrderedSubset, true, true)]
    [InlineData(SubsetMatchingMode.OrderedSubsetContentRequired, true, false)]
    [InlineData(SubsetMatchingMode.Subsequence, false, true)]
    [InlineData(SubsetMatchingMode.SubsequenceContentRequired, false, false)]
    public void A_part_of_a_phrase_stands_for_all_of_it(SubsetMatchingMode mode, bool takesGaps, bool takesArticlesAlone)
    {
        using var engine = EngineOf(new Grammar(new GrammarBuilder(Vehicles, mode)));
        Assert.Equal(Vehicles, engine.EmulateRecognize("a car the truck a boat")?.Text);
        Assert.Equal(Vehicles, engine.EmulateRecognize("the truck")?.Text);
        Assert.Null(engine.EmulateRecognize("a car the boat a truck that plane"));
        Assert.Equal(takesGaps, engine.EmulateRecognize("a car the that plane") is not null);
        Assert.Equal(takesArticlesAlone, engine.EmulateRecognize("the") is not null);
    }

    [Fact]
    public void A_shared_phrase_goes_by_priority_and_then_by_weight()
    {
        var phrase = new GrammarBuilder("lights on");
        Grammar[] grammars = [new(phrase) { Weight = 0.5f }, new(phrase), new(phrase) { Priority = -1 }];
        using var engine = EngineOf(grammars);
        Assert.Same(grammars[1], engine.EmulateRecognize("lights on").Grammar);
        grammars[2].Priority = 1;
        Assert.Same(grammars[2], engine.EmulateRecognize("lights on").Grammar);
        engine.UnloadGrammar(grammars[2]);
        grammars[1].Enabled = false;
        Assert.Same(grammars[0], engine.EmulateRecognize("lights on").Grammar);
        grammars[0].Enabled = false;
        Assert.Null(engine.EmulateRecognize("lights on"));
        Assert.Equal([true, true, false], grammars.Select(grammar => grammar.Loaded));
    }

    [Fact]
    public void Case_counts_only_when_asked_to()
    {
        using var engine = EngineOf(new Grammar(new GrammarBuilder("call Smith")));
        Assert.NotNull(engine.EmulateRecognize("call Smith", CompareOptions.None));
        Assert.Null(engine.EmulateRecognize("call smith", CompareOptions.None));
        Assert.NotNull(engine.EmulateRecognize("CALL SMITH", CompareOptions.OrdinalIgnoreCase));
        Assert.Throws<NotSupportedException>(() => engine.EmulateRecognize("call Smith", CompareOptions.IgnoreSymbols));
    }

    /// <summary>
    /// The phrase and its meaning are drawn together with the grammar, so they owe nothing to the code under test.
    /// </summary>
    [Fact]
    public void Any_built_grammar_gives_what_was_drawn_also_after_a_trip_through_xml() => ForSeeds(25, random =>
    {
        var vocabulary = new Queue<string>(
            from adjective in "Red green Blue old new Big small dark Light warm".Split(' ')
            from noun in "door Lamp fan gate Pump valve Horn bell Lock fuse Belt".Split(' ')
            select $"{adjective} {noun}");
        var (builder, said, meaning) = Draw(depth: 3);
        using var saved = new MemoryStream();
        SrgsGrammarCompiler.Compile(new SrgsDocument(builder), saved);
        saved.Position = 0;
        foreach (var grammar in new[] { new Grammar(builder), new Grammar(saved) })
        {
            using var engine = EngineOf(grammar);
            var result = engine.EmulateRecognize(said.ToLowerInvariant());
            Assert.Equal((said, meaning is "" ? "" : $"{{{meaning}}}"), (result.Text, Show(result)));
        }

        (GrammarBuilder Builder, string Said, string Meaning) Draw(int depth)
        {
            if (depth == 0)
                return vocabulary.Dequeue() is var words ? (words, words, "") : default;
            var (first, second) = (Draw(depth - 1), Draw(depth - 1));
            var (key, value) = ($"{vocabulary.Dequeue().Replace(' ', '_')}", random.Next(100));
            return random.Next(5) switch
            {
                0 => (new Choices(second.Builder, first.Builder), first.Said, first.Meaning),
                1 => (first.Builder + new GrammarBuilder(second.Builder, 0, 1), first.Said, first.Meaning),
                2 => (first.Builder + second.Builder, $"{first.Said} {second.Said}", $"{first.Meaning} {second.Meaning}".Trim()),
                3 => Keyed(first.Builder, first.Meaning is "" ? first.Said : Within()),
                _ => Keyed(new SemanticResultValue(first.Builder, value), $"{value}:Int32{Within()}"),
            };

            (GrammarBuilder, string, string) Keyed(GrammarBuilder inner, string meant) =>
                (new SemanticResultKey(key, inner), first.Said, $"{key}={meant}");

            string Within() => first.Meaning is "" ? "" : $"{{{first.Meaning}}}";
        }
    });

    [Fact]
    public void A_builder_can_use_the_scripted_rules_of_files_that_use_others()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["more rules"]);
        scratch.Text("more rules/digit.grxml", Srgs("""
            <rule id="main"><one-of><item>two<tag>out=2</tag></item><item>five<tag>out=5</tag></item></one-of></rule>
            """));
        var sums = scratch.Text("sums.grxml", Srgs("""
            <rule id="main">nothing</rule>
            <rule id="sum" scope="public"><tag>out.total=0; out.terms=[]</tag><item repeat="1-">
              <ruleref uri="more%20rules/digit.grxml"/><tag>out.total+=rules.latest(); out.terms.push(rules.latest())</tag>
            </item></rule>
            """));
        var reference = new GrammarBuilder();
        reference.AppendRuleReference(sums, "sum");

        var result = Emulate("Add" + new GrammarBuilder(new SemanticResultKey("sum", reference)), "add two five");
        Assert.Equal(("Add two five", "{sum={total=7:Int32 terms={0=2:Int32 1=5:Int32}}}"), (result.Text, Show(result)));
        using var stream = new MemoryStream(File.ReadAllBytes(sums));
        using var engine = EngineOf(new Grammar(stream, "sum", new Uri(scratch.Folder + "/")));
        Assert.Equal(10, engine.EmulateRecognize("five five").Semantics["total"].Value);
    }

    [Fact]
    public void Words_that_a_script_hands_on_keep_their_capitals_and_its_own_strings_are_left_alone()
    {
        using var scratch = new Scratch();
        var cities = scratch.Text("cities.grxml", Srgs("<rule id='main'><one-of><item>New York</item></one-of></rule>"));
        var paint = new SrgsRule(
            "paint",
            new SrgsText("Paint"),
            new SrgsRuleRef(new Uri(new Uri(cities).AbsoluteUri)),
            new SrgsText("Red"),
            new SrgsSemanticInterpretationTag("out.city = rules.latest(); out.color = 'red'; out.all = meta.current().text;"));
        using var engine = EngineOf(new Grammar(new SrgsDocument(paint)));
        Assert.Equal("{city=New York color=red all=Paint New York Red}", Show(engine.EmulateRecognize("paint new york red")));
    }

    [Theory]
    [InlineData("utf-8", "utf-16")]
    [InlineData("utf-8", "iso-8859-1")]
    [InlineData("utf-16", "utf-8")]
    [InlineData("utf-16BE", "utf-16")]
    [InlineData("iso-8859-1", "iso-8859-1")]
    public void A_file_is_read_by_its_byte_order_mark_or_else_its_declaration(string encoding, string declared)
    {
        using var scratch = new Scratch();
        var text = $"\r\n<?xml version='1.0' encoding='{declared}'?>\r\n" + Srgs("""
            <rule id="main">call <token sapi:display="Zoë A.">zoe adler</token></rule>
            """);
        File.WriteAllText(scratch["call.grxml"], text, Encoding.GetEncoding(encoding));
        using var engine = EngineOf(new Grammar(scratch["call.grxml"]));
        var result = engine.EmulateRecognize("call zoe adler");
        Assert.Equal(("call Zoë A.", "zoe adler"), (result.Text, result.Words[1].LexicalForm));
    }

    [Theory]
    [InlineData("<rule id='main'>\n<item repeat='3-1'>go</item></rule>", "grammar:2:7: a repeat must be")]
    [InlineData("<rule id='main'>\n<item weight='-1'>go</item></rule>", "grammar:2:2: ")]
    [InlineData("<rule id='main'><ruleref uri='#other'/></rule>", "uses 'other', which is not defined")]
    [InlineData("<rule id='main'><ruleref uri='absent.grxml'/></rule>", "absent.grxml', which is not there")]
    [InlineData("<rule id='main'>go <ruleref uri='#main'/> on</rule>", "may refer to itself only")]
    [InlineData("<rule id='main'>go<tag>out = = 1</tag></rule>", "grammar: ")]
    [InlineData("<rule id='main'><one-of/></rule>", "matches any words")]
    [InlineData("<rule id='main'>go</rule><rule id='main'>on</rule>", "<main> is already defined on line 1")]
    [InlineData("<rule id='other'>go</rule>", "the root rule 'main' is not defined")]
    [InlineData("<rule id='main'>go", "not well-formed")]
    public void A_fault_is_named(string rules, string message)
    {
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(Srgs(rules)));
        var error = Assert.Throws<FormatException>(() => EngineOf(new Grammar(file)));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    /// <summary>These forms are not SRGS 1.0, but other engines take them.</summary>
    [Theory]
    [InlineData("<one-of><item>up</item><tag>out = 1</tag><ruleref uri='#low'/><tag>out = 2</tag></one-of>")]
    [InlineData("<one-of><item tag='out = 1'>up</item><item tag='out = 2'>down</item></one-of>")]
    public void A_file_means_what_it_does_to_the_library(string content)
    {
        var text = Srgs($"<rule id='main'>{content}</rule><rule id='low'>down</rule>");
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(text));
        using var engine = EngineOf(new Grammar(file));
        Assert.Equal(2, engine.EmulateRecognize("down").Semantics.Value);
        Assert.Equal(2, Decoding.Grammar.Parse(text).Match("down").Semantics.GetInt32());
    }

    [Fact]
    public void A_rule_may_begin_or_end_with_itself()
    {
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(Srgs("""
            <rule id="main"><one-of><item><ruleref uri="#main"/> and <ruleref uri="#go"/></item><item>Stop</item></one-of></rule>
            <rule id="go">Go <item repeat="0-1"><ruleref uri="#go"/></item></rule>
            """)));
        using var engine = EngineOf(new Grammar(file));
        Assert.Equal("Stop and Go Go and Go", engine.EmulateRecognize("stop and go go and go").Text);
    }

    [Fact]
    public void A_document_from_a_reader_finds_the_files_beside_its_own_and_has_the_alphabet_of_SAPI()
    {
        using var folder = new Scratch();
        folder.Text("b.grxml", "<grammar root='b'><rule id='b'>blue</rule></grammar>");
        using var reader = XmlReader.Create(
            folder.Text("a.grxml", "<grammar root='a'><rule id='a'>go <ruleref uri='b.grxml'/></rule></grammar>"));
        var document = new SrgsDocument(reader);
        using var own = new SpeechRecognitionEngine();
        own.LoadGrammar(new Grammar(document));
        Assert.Equal("go blue", own.EmulateRecognize("go blue").Text);
        Assert.Equal((SrgsPhoneticAlphabet.Sapi, SrgsPhoneticAlphabet.Ipa),
            (document.PhoneticAlphabet, new SrgsDocument().PhoneticAlphabet));
    }

    [Fact]
    public void What_cannot_be_heard_is_refused_with_the_way_round()
    {
        var german = new CultureInfo("de-DE");
        (Action Attempt, string Advice)[] refusals =
        [
            (() => _ = new DictationGrammar(), "Readback.Moonshine"),
            (() => new GrammarBuilder().AppendDictation(), "Readback.Moonshine"),
            (() => _ = new Grammar(new SrgsDocument(new SrgsRule("main", SrgsRuleRef.Dictation))), "Readback.Moonshine"),
            (() => _ = new SpeechRecognitionEngine(german), "en-US"),
            (() => new GrammarBuilder().Culture = german, "en-US"),
            (() => _ = new SrgsDocument(XmlReader.Create(new StringReader("<grammar xml:lang='fr-FR'/>"))), "en-US"),
            (() => _ = new Grammar(new SrgsDocument(new GrammarBuilder("one")) { Mode = SrgsGrammarMode.Dtmf }), "digits"),
            (() => _ = new Grammar(new SrgsDocument(new SrgsRule("main", new SrgsText("go")) { OnInit = "Start" })), "tags"),
            (() => _ = new Grammar("https://example.invalid/a.grxml"), "as a file"),
        ];
        Assert.All(refusals, refusal => Assert.Contains(
            refusal.Advice, Assert.Throws<NotSupportedException>(refusal.Attempt).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void Misuse_throws_what_System_Speech_documents()
    {
        var (grammar, loop) = (new Grammar(new GrammarBuilder("go on")), new Choices("go"));
        loop.Add(new GrammarBuilder(loop));
        using SpeechRecognitionEngine engine = new(), other = EngineOf(grammar);
        Assert.Throws<InvalidOperationException>(() => engine.EmulateRecognize("go on"));
        Assert.Throws<InvalidOperationException>(() => engine.LoadGrammar(grammar));
        Assert.Throws<InvalidOperationException>(() => engine.UnloadGrammar(grammar));
        Assert.Throws<InvalidOperationException>(() => other.Recognize());
        Assert.Throws<ArgumentException>(() => other.EmulateRecognize(""));
        Assert.Throws<ArgumentException>(() => new Grammar(new SrgsDocument(new GrammarBuilder("go")), "absent"));
        Assert.Throws<ArgumentException>(() => new SemanticResultValue("go", DayOfWeek.Monday));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SrgsItem(0, 256));
        Assert.Throws<ArgumentOutOfRangeException>(() => engine.EndSilenceTimeout = TimeSpan.FromSeconds(11));
        Assert.Throws<KeyNotFoundException>(() => engine.QueryRecognizerSetting("Absent"));
        Assert.Throws<KeyNotFoundException>(() => other.EmulateRecognize("go on").Semantics["absent"]);
        Assert.Throws<FileNotFoundException>(() => engine.SetInputToWaveFile("absent.wav"));
        Assert.Throws<FormatException>(() => engine.SetInputToWaveStream(new MemoryStream(new byte[99])));
        Assert.Throws<FormatException>(() => new Grammar(loop));
    }

    internal static SpeechRecognitionEngine EngineOf(params Grammar[] grammars)
    {
        var engine = new SpeechRecognitionEngine();
        Array.ForEach(grammars, engine.LoadGrammar);
        return engine;
    }

    private static string Srgs(string rules) =>
        "<grammar version='1.0' xml:lang='en-GB' root='main' tag-format='semantics/1.0' "
        + "xmlns='http://www.w3.org/2001/06/grammar' "
        + $"xmlns:sapi='http://schemas.microsoft.com/Speech/2002/06/SRGSExtensions'>{rules}</grammar>";

    private static RecognitionResult? Emulate(GrammarBuilder builder, string typed)
    {
        using var engine = EngineOf(new Grammar(builder));
        return engine.EmulateRecognize(typed);
    }

    private static string Show(RecognitionResult result) => Show(result.Semantics);

    private static string Show(SemanticValue meaning) =>
        (meaning.Value is string or null ? meaning.Value : $"{meaning.Value}:{meaning.Value.GetType().Name}")
        + (meaning.Count == 0 ? "" : $"{{{string.Join(' ', meaning.Select(child => $"{child.Key}={Show(child.Value)}"))}}}");
}
