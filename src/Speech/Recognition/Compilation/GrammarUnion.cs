using System.Text.RegularExpressions;
using System.Xml.Linq;
using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Speech.Recognition;

/// <summary>
/// Some grammars as one of the library's. They are joined here, and not by a <see cref="GrammarSet"/>, to give each its weight.
/// </summary>
internal static partial class GrammarUnion
{
    private const string GrammarSlot = "grammar", TopRule = "phrase";

    /// <summary>A weight of 0 would switch a grammar off, which only <see cref="Grammar.Enabled"/> is to do.</summary>
    private const float MinWeight = 0.001f;

    /// <summary>With no grammar enabled, speech must still be found, so that it can be rejected.</summary>
    private const string Placeholder = "nothing at all is listened for";

    /// <param name="grammars">A phrase that several hold goes to the first.</param>
    /// <exception cref="FormatException">A word cannot be pronounced, nothing can be said, or it is too large.</exception>
    public static Decoding.Grammar Compile(IReadOnlyList<Grammar> grammars)
    {
        var searched = grammars.Where(grammar => !grammar.TakesAnySpeech);
        var choice = new XElement("one-of", searched.Select(Alternative).DefaultIfEmpty(new XElement("item", Placeholder)));
        var union = new XElement(
            "grammar",
            new XAttribute("root", TopRule),
            new XAttribute("tag-format", "jsgf"),
            new XElement("rule", new XAttribute("id", TopRule), choice),
            grammars.Select(grammar => grammar.Translation.Rules).Elements());
        var lexicon = string.Concat(grammars.Select(grammar => grammar.Translation.Lexicon));
        try
        {
            var pronunciations = lexicon is "" ? null : Lexicon.Parse(lexicon);
            return Decoding.GrammarBuilder.FromSrgs(union).Build(pronunciations);
        }
        catch (ReadbackException error)
        {
            var name = grammars is [{ Name: [_, ..] only }] ? only : "grammar";
            throw new FormatException($"{name}: {CauseOf(error)}", error);
        }
    }

    /// <summary>The grammar that holds a result, if it is one of these.</summary>
    public static Grammar? Find(IEnumerable<Grammar> grammars, VoiceCommand command) =>
        command.TryGet<int>(GrammarSlot, out var id) ? grammars.FirstOrDefault(grammar => grammar.Translation.Id == id) : null;

    /// <summary>The message without its place, which is in text that the program never saw.</summary>
    public static string CauseOf(ReadbackException error) => Place().Replace(error.Message, "");

    [GeneratedRegex($@"^(grammar|lexicon|.*[/\\]{SemanticScripts.FileName})(:\d+)*: ")]
    private static partial Regex Place();

    private static XElement Alternative(Grammar grammar) => new(
        "item",
        new XAttribute("weight", Math.Max(grammar.Weight, MinWeight)),
        new XAttribute("tag", $"{GrammarSlot}={grammar.Translation.Id}"),
        new XElement(grammar.Translation.Root));
}
