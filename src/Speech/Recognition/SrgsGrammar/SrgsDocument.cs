using System.Collections.ObjectModel;
using System.Globalization;
using System.Xml;

namespace Readback.Speech.Recognition.SrgsGrammar;

public enum SrgsGrammarMode { Voice, Dtmf }

public enum SrgsPhoneticAlphabet { Sapi, Ipa, Ups }

/// <summary>
/// A grammar of the W3C's SRGS 1.0, to build, change or save. A grammar cannot be made of one that has .NET code.
/// </summary>
public class SrgsDocument
{
    public SrgsDocument()
    {
    }

    public SrgsDocument(string path)
    {
        Path = Documents.PathOf(Require.NotEmpty(path));
        new SrgsObjects(this).Fill(Documents.ReadText(Path));
    }

    public SrgsDocument(XmlReader srgsGrammar)
    {
        var isFromFile = Uri.TryCreate(Require.NotNull(srgsGrammar).BaseURI, UriKind.Absolute, out var uri) && uri.IsFile;
        Path = isFromFile ? uri!.LocalPath : null;
        new SrgsObjects(this).Fill(Documents.ReadText(srgsGrammar));
    }

    public SrgsDocument(SrgsRule grammarRootRule)
    {
        Root = Require.NotNull(grammarRootRule);
        Rules.Add(Root);
    }

    public SrgsDocument(GrammarBuilder builder)
        : this(new SrgsRule("root", [.. Require.NotNull(builder).Elements]))
    {
        Culture = builder.Culture;
        Rules.Add([.. RulesInUse().Skip(1)]);
    }

    internal SrgsDocument(Stream stream)
    {
        Path = (stream as FileStream)?.Name;
        new SrgsObjects(this).Fill(Documents.ReadText(stream, Name));
    }

    public SrgsRulesCollection Rules { get; } = [];

    public SrgsRule? Root { get; set; }

    /// <exception cref="NotSupportedException">It is not English.</exception>
    public CultureInfo Culture { get; set => field = English.Require(value); } = English.Culture;

    public SrgsGrammarMode Mode { get; set => field = Require.Defined(value); }

    public SrgsPhoneticAlphabet PhoneticAlphabet { get; set => field = Require.Defined(value); } = SrgsPhoneticAlphabet.Ipa;

    public Uri? XmlBase { get; set; }

    public string? Script { get; set => field = Require.NotEmpty(value); }

    public string? Language { get; set; }

    public string? Namespace { get; set; }

    public bool Debug { get; set; }

    public Collection<string> AssemblyReferences { get; } = [];

    public Collection<string> CodeBehind { get; } = [];

    public Collection<string> ImportNamespaces { get; } = [];

    /// <summary>The file that it was read from.</summary>
    internal string? Path { get; }

    /// <summary>What errors call it.</summary>
    internal string Name => Path ?? "grammar";

    /// <summary>As it was read. If null, the tags themselves show it.</summary>
    internal string? TagFormat { get; set; }

    /// <summary>The scripts that stand before the rules.</summary>
    internal List<string> HeaderTags { get; } = [];

    /// <summary>The files of pronunciations that it names.</summary>
    internal List<string> Lexicons { get; } = [];

    public void WriteSrgs(XmlWriter srgsGrammar) => SrgsWriter.Write(this).Save(Require.NotNull(srgsGrammar));

    /// <summary>Its rules, and then any that they refer to but that were never added to it.</summary>
    internal List<SrgsRule> RulesInUse()
    {
        List<SrgsRule> rules = [.. Rules.Append(Root).OfType<SrgsRule>().Distinct()];
        var seen = rules.ToHashSet();
        for (var i = 0; i < rules.Count; i++)
            rules.AddRange(rules[i].Descendants().Select(part => (part as SrgsRuleRef)?.Rule).OfType<SrgsRule>().Where(seen.Add));
        return rules;
    }
}
