using System.Collections.ObjectModel;
using System.Xml;
using System.Xml.XPath;
using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>A phrase of a grammar, as it was heard.</summary>
public class RecognizedPhrase
{
    private readonly Lazy<SemanticValue> semantics;

    /// <summary>Words with no meaning, of a hypothesis, a rejection or a dictation.</summary>
    internal RecognizedPhrase(Grammar? grammar, IEnumerable<string> words, float confidence = 0)
    {
        (Grammar, Confidence) = (grammar, confidence);
        Words = new(
        [
            .. from word in words
               select new RecognizedWordUnit(word, confidence, "", word, DisplayAttributes.OneTrailingSpace, default, default),
        ]);
        semantics = new(new SemanticValue("", null, confidence));
    }

    internal RecognizedPhrase(Grammar grammar, VoiceCommand command, float confidence)
    {
        var path = grammar.Translation.PathOf(command);
        (Grammar, Confidence) = (grammar, confidence);
        Words = WordAlignment.Align(SemanticTree.TokensOf(path), command, command.Audio?.Start ?? command.Start).AsReadOnly();
        semantics = new(() => SemanticTree.Of(path, Words, confidence));
    }

    /// <summary>The words as the grammar writes them, with "..." for a wildcard.</summary>
    public string Text => field ??= string.Join(' ', Words.Select(word => word.Text));

    public ReadOnlyCollection<RecognizedWordUnit> Words { get; }

    /// <summary>The estimated probability that exactly this was said.</summary>
    public float Confidence { get; }

    // A recognised phrase always has one, so programs are not warned.
#nullable disable annotations
    /// <summary>Null for speech that came close to no grammar.</summary>
    public Grammar Grammar { get; }
#nullable restore annotations

    /// <exception cref="InvalidOperationException">The phrase gives one key two values, or a script failed.</exception>
    public SemanticValue Semantics => semantics.Value;

    /// <summary>Always empty. Phrases that sound the same are among a result's alternates.</summary>
    public ReadOnlyCollection<RecognizedPhrase> Homophones => ReadOnlyCollection<RecognizedPhrase>.Empty;

    public int HomophoneGroupId => 0;

    /// <summary>Always empty.</summary>
    public Collection<ReplacementText> ReplacementWordUnits => [];

    public IXPathNavigable ConstructSmlFromSemantics()
    {
        var document = new XmlDocument();
        var root = Element("SML", Semantics);
        root.SetAttribute("text", Text);
        root.SetAttribute("utteranceConfidence", XmlConvert.ToString(Confidence));
        document.AppendChild(root);
        return document;

        XmlElement Element(string key, SemanticValue meaning)
        {
            var element = document.CreateElement(key.All(char.IsAsciiDigit) ? "item" : XmlConvert.EncodeLocalName(key));
            element.SetAttribute("confidence", XmlConvert.ToString(meaning.Confidence));
            if ((meaning.Value ?? (meaning.Count == 0 && key == "SML" ? Text : null)) is { } value)
                element.InnerText = value is bool truth ? XmlConvert.ToString(truth) : FormattableString.Invariant($"{value}");
            foreach (var (name, child) in meaning)
                element.AppendChild(Element(name, child));
            return element;
        }
    }
}
