using System.Xml.Linq;

namespace Readback.Speech;

/// <summary>Reads the W3C's Pronunciation Lexicon Specification 1.0, as far as it gives the sounds of single words.</summary>
internal static class PronunciationLexicon
{
    /// <summary>Returns the lines of a lexicon of the library's.</summary>
    public static string Read(string path)
    {
        var lexicon = Documents.ParseXml(Documents.ReadText(path), path);
        if (lexicon.Name.LocalName != "lexicon")
            throw new FormatException($"{path}: expected a PLS <lexicon>, but found <{lexicon.Name.LocalName}>");
        English.Require((string?)lexicon.Attribute(XNamespace.Xml + "lang") ?? "");

        var names = lexicon.Name.Namespace;
        return string.Concat(
            from lexeme in lexicon.Elements(names + "lexeme")
            from grapheme in lexeme.Elements(names + "grapheme")
            let phonemes = lexeme.Elements(names + "phoneme")
            select Line(grapheme.Value.Trim(), phonemes.MaxBy(phoneme => (string?)phoneme.Attribute("prefer") == "true")));

        string Line(string word, XElement? phoneme) => phoneme is null || word.Any(char.IsWhiteSpace)
            ? throw new NotSupportedException(
                $"{path}: Readback's lexicons give sounds to single words. For '{word}', use PromptBuilder.AppendTextWithAlias.")
            : Phones.LexiconLine(
                word, phoneme.Value.Trim(), (string?)(phoneme.Attribute("alphabet") ?? lexicon.Attribute("alphabet")) ?? "ipa");
    }
}
