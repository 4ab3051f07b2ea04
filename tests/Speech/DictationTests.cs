using System.Xml;
using Readback.Speech;
using Readback.Speech.Recognition;
using Readback.Speech.Recognition.SrgsGrammar;
using Grammar = Readback.Speech.Recognition.Grammar;
using GrammarBuilder = Readback.Speech.Recognition.GrammarBuilder;

namespace Readback.Tests;

/// <summary>System.Speech's dictation, in Flite's synthetic voice. The rescorer is set for the whole process.</summary>
[Collection(nameof(Alone))]
public sealed class DictationTests : IDisposable
{
    private readonly Scratch scratch = new();

    public DictationTests()
    {
        Needs.Rescorer();
        Needs.Program("flite");
        SpeechDefaults.Rescorer = DevData.Moonshine;
    }

    public void Dispose()
    {
        SpeechDefaults.Rescorer = null;
        scratch.Dispose();
    }

    [Fact]
    public void A_dictation_grammar_takes_what_the_others_do_not()
    {
        Grammar[] grammars = [new DictationGrammar(), new(new Choices("Lights on", "Lights off"))];
        var results = Recognize(grammars, "the weather was lovely yesterday", "lights off");
        Assert.Equal(grammars, results.Select(result => result.Grammar));
        Assert.Matches(@"^The \w+ was lovely yesterday\.$", results[0].Text);
        Assert.Equal("Lights off", results[1].Text);
    }

    [Fact]
    public void Appended_dictation_is_in_the_text_and_under_its_key()
    {
        var words = new GrammarBuilder();
        words.AppendDictation();
        var phrase = new GrammarBuilder("Search for");
        phrase.Append(new SemanticResultKey("query", words));
        var result = Assert.Single(Recognize([new Grammar(phrase)], "search for the capital of france"));
        Assert.Matches("^[Tt]he capital of France.?$", (string)result.Semantics["query"].Value);
        Assert.Equal($"Search for {result.Semantics["query"].Value}", result.Text);
    }

    [Fact]
    public void Scripts_follow_typed_dictation_and_spelling_gives_letters()
    {
        const string Srgs = """
            <grammar root="a" tag-format="semantics/1.0" xmlns="http://www.w3.org/2001/06/grammar">
              <rule id="a">note <ruleref uri="grammar:dictation"/><tag>out.kind = "note";</tag></rule>
            </grammar>
            """;
        using var engine = new SpeechRecognitionEngine();
        engine.LoadGrammar(new Grammar(new SrgsDocument(XmlReader.Create(new StringReader(Srgs)))));
        var result = engine.EmulateRecognize("note buy 3 eggs");
        Assert.Equal(("note buy 3 eggs", "note"), (result.Text, result.Semantics["kind"].Value));
        Assert.Equal(
            "f o x", Assert.Single(Recognize([new DictationGrammar("grammar:dictation#spelling")], "foxtrot oscar x-ray")).Text);
    }

    private List<RecognitionResult> Recognize(Grammar[] grammars, params string[] texts)
    {
        using var engine = new SpeechRecognitionEngine();
        Array.ForEach(grammars, engine.LoadGrammar);
        engine.SetInputToWaveFile(
            scratch.Wav("a.wav", [.. texts.SelectMany(text => PeerVoices.Flite(text, "rms").Concat(Silence(2.5)))]));
        return [.. texts.Select(_ => engine.Recognize())];
    }
}
