using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Has the library run the scripts of a rule, by matching a result's words once more against its SRGS.</summary>
internal sealed partial class SemanticScripts
{
    /// <summary>What the library is told that the document's file is called.</summary>
    public const string FileName = "scripts";

    private readonly Decoding.Grammar grammar;
    private readonly IReadOnlySet<string> literals;

    /// <param name="literals">Of all the scripts that the rule may come to.</param>
    /// <exception cref="FormatException">A script has a fault.</exception>
    public SemanticScripts(SourceDocument source, SrgsRule rule, IReadOnlySet<string> literals)
    {
        this.literals = literals;
        var folder = Path.GetDirectoryName(source.BasePath) ?? Environment.CurrentDirectory;
        var xml = SrgsWriter.WriteForScripts(source.Document, rule);

        // To follow a result's words, any garbage will do for a dictation.
        foreach (var use in xml.Descendants().Where(use => SrgsRuleRef.NamesDictation((string?)use.Attribute("uri"))).ToList())
            use.ReplaceAttributes(new XAttribute("special", "GARBAGE"));

        // The library follows only relative references.
        foreach (var uri in xml.Descendants().Attributes("uri").Where(uri => !uri.Value.StartsWith('#')))
        {
            var parts = uri.Value.Split('#', 2);
            parts[0] = Uri.EscapeDataString(Path.GetRelativePath(folder, Documents.PathOf(parts[0], source.BasePath)));
            uri.Value = string.Join('#', parts);
        }

        try
        {
            grammar = Decoding.GrammarBuilder.FromSrgs(xml, Path.Combine(folder, FileName)).Build();
        }
        catch (ReadbackException error)
        {
            throw source.Fault(GrammarUnion.CauseOf(error), error);
        }
    }

    /// <summary>The strings that a script holds. A tag that is no script is one itself.</summary>
    public static IEnumerable<string> LiteralsOf(string script) =>
        Quoted().Matches(script).Select(match => match.Value[1..^1]).Append(script.Trim());

    /// <summary>The rule's value for some of its words.</summary>
    /// <exception cref="InvalidOperationException">A script fails.</exception>
    public JsonElement Run(Token[] tokens)
    {
        var words = Said(tokens);
        try
        {
            return words.Length == 0
                ? default
                : grammar.Match(words)?.Semantics ?? throw new InvalidOperationException($"The scripts cannot follow '{words}'.");
        }
        catch (ReadbackException error)
        {
            throw new InvalidOperationException(GrammarUnion.CauseOf(error), error);
        }
    }

    /// <summary>
    /// The library gives scripts the words in lower case. A value that is some of them, and that no script can have made up, is
    /// put back as the grammar writes it.
    /// </summary>
    public string Respell(string value, Token[] tokens)
    {
        var runs =
            from start in Enumerable.Range(0, tokens.Length)
            from end in Enumerable.Range(start + 1, tokens.Length - start)
            where Said(tokens[start..end]).Equals(value, StringComparison.OrdinalIgnoreCase)
            select string.Join(' ', tokens[start..end].Select(token => token.Shown));
        return value.Length == 0 || literals.Contains(value) || value.Any(char.IsUpper) ? value : runs.FirstOrDefault(value);
    }

    private static string Said(Token[] tokens) => string.Join(' ', tokens.SelectMany(token => Tokens.Sayable(token.Text)));

    [GeneratedRegex("\"[^\"]*\"|'[^']*'")]
    private static partial Regex Quoted();
}
