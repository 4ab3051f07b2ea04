using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Readback.Speech.Recognition.SrgsGrammar;

/// <summary>Fills a document from SRGS XML, with SAPI's additions to it.</summary>
/// <param name="source">What errors call it.</param>
internal sealed partial class SrgsReader(SrgsDocument document, string source)
{
    private static readonly string[] Remarks = ["meta", "metadata", "example"];
    private static readonly string[] CodeElements = ["script", "codebehind", "assemblyReference", "importNamespace"];

    public void Read(string text) => Read(text.TrimStart() is ['<', ..] or []
        ? Documents.ParseXml(text, source)
        : throw new FormatException($"{source}: this is not SRGS XML. ABNF and compiled grammars are not read."));

    public void Read(XElement grammar)
    {
        if (grammar.Name.LocalName != "grammar")
        {
            throw Fault(grammar, grammar.Name.LocalName == "GRAMMAR"
                ? "this is a grammar of SAPI 5; rewrite it as SRGS"
                : $"expected an SRGS <grammar>, but found <{grammar.Name.LocalName}>");
        }

        Checked(grammar, ReadHeader);
        foreach (var element in grammar.Elements().Where(element => !IsRemark(element)))
            Checked(element, ReadTopLevel);
        if (Attribute(grammar, "root") is { } root)
            document.Root = document.Rules.Contains(root) ? document.Rules[root] : throw Fault(grammar, $"no rule '{root}'");
    }

    [GeneratedRegex(@"^(?<min>[0-9]{1,9})\s*((?<range>-)\s*(?<max>[0-9]{1,9})?)?$")]
    private static partial Regex RepeatCounts();

    private static bool IsRemark(XElement element) => Remarks.Contains(element.Name.LocalName);

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value.Trim();

    private static float? Number(XElement element, string name) => Attribute(element, name) switch
    {
        null => null,
        var text when float.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        var text => throw new FormatException($"the {name} '{text}' is not a number"),
    };

    private static SrgsToken ReadToken(XElement element)
    {
        var token = new SrgsToken(element.Value);
        if (Attribute(element, "pron") is { } pronunciation)
            token.Pronunciation = pronunciation;
        if (Attribute(element, "display") is { } display)
            token.Display = display;
        return token;
    }

    private static SrgsRuleRef ReadReference(XElement use) => (Attribute(use, "special"), Attribute(use, "uri")) switch
    {
        ("NULL", _) => SrgsRuleRef.Null,
        ("VOID", _) => SrgsRuleRef.Void,
        ("GARBAGE", _) => SrgsRuleRef.Garbage,
        (null, [_, ..] uri) => new SrgsRuleRef(new Uri(uri, UriKind.RelativeOrAbsolute))
        {
            SemanticKey = Attribute(use, "semantic-key"),
            Params = Attribute(use, "params"),
        },
        _ => throw new FormatException("a <ruleref> needs a uri, or the special NULL, VOID or GARBAGE"),
    };

    private static void ReadRepeat(SrgsItem item, string repeat)
    {
        var counts = RepeatCounts().Match(repeat).Groups;
        var max = counts["range"].Success ? Count("max") ?? SrgsItem.Unbounded : Count("min");
        (item.MinRepeat, item.MaxRepeat) = Count("min") is { } min && max >= min
            ? (min, max.Value)
            : throw new FormatException("a repeat must be such as 3, 0-1, 2-5 or 1-");

        int? Count(string group) => counts[group].Success ? int.Parse(counts[group].Value, provider: null) : null;
    }

    private void ReadHeader(XElement grammar)
    {
        if (Attribute(grammar, "lang") is [_, ..] language)
            document.Culture = English.Find(language);
        if (Attribute(grammar, "base") is [_, ..] uri)
            document.XmlBase = new Uri(uri, UriKind.RelativeOrAbsolute);
        if (Attribute(grammar, "alphabet") is { } alphabet)
            document.PhoneticAlphabet = Enum.Parse<SrgsPhoneticAlphabet>(alphabet.Split('-')[^1], ignoreCase: true);
        document.Mode = Attribute(grammar, "mode") == "dtmf" ? SrgsGrammarMode.Dtmf : SrgsGrammarMode.Voice;
        document.TagFormat = Attribute(grammar, "tag-format");
    }

    private void ReadTopLevel(XElement element)
    {
        switch (element.Name.LocalName)
        {
            case "rule":
                var rule = new SrgsRule(Attribute(element, "id") ?? throw new FormatException("a <rule> needs an id"))
                {
                    Scope = Attribute(element, "scope") == "public" ? SrgsRuleScope.Public : SrgsRuleScope.Private,
                };
                if (document.Rules.Contains(rule.Id))
                    throw new FormatException($"there is already a rule '{rule.Id}'");
                ReadContent(element, rule.Add);
                document.Rules.Add(rule);
                break;
            case "tag":
                document.HeaderTags.Add(element.Value);
                break;
            case "lexicon":
                document.Lexicons.Add(Attribute(element, "uri") ?? throw new FormatException("a <lexicon> needs a uri"));
                break;
            case var name:
                throw CodeElements.Contains(name) ? Unsupported.Code() : new FormatException($"<{name}> cannot stand here");
        }
    }

    private void ReadContent(XElement parent, Action<SrgsElement> add)
    {
        foreach (var node in parent.Nodes())
        {
            if (node is XText text && text.Value.Trim() is [_, ..] words)
                add(new SrgsText(words));
            else if (node is XElement child && !IsRemark(child))
                Checked(child, element => add(ReadElement(element)));
        }
    }

    private SrgsElement ReadElement(XElement element) => element.Name.LocalName switch
    {
        "item" => ReadItem(element),
        "one-of" => ReadChoice(element),
        "token" => ReadToken(element),
        "ruleref" => ReadReference(element),
        "subset" => new SrgsSubset(
            element.Value,
            (SubsetMatchingMode)Array.IndexOf(SrgsWriter.SubsetModes, Attribute(element, "match") ?? "subsequence")),
        "tag" when document.TagFormat == SrgsWriter.PropertiesFormat => ConstantTag.Read(element.Value),
        "tag" => new SrgsSemanticInterpretationTag(element.Value),
        var name => throw new FormatException($"<{name}> cannot stand here"),
    };

    private SrgsItem ReadItem(XElement element)
    {
        var item = new SrgsItem
        {
            Weight = Number(element, "weight") ?? 1,
            RepeatProbability = Number(element, "repeat-prob") ?? SrgsItem.EvenChance,
        };
        if (Attribute(element, "repeat") is { } repeat)
            ReadRepeat(item, repeat);
        ReadContent(element, item.Add);
        return item;
    }

    private SrgsOneOf ReadChoice(XElement element)
    {
        var choice = new SrgsOneOf();
        ReadContent(element, one => choice.Add(one as SrgsItem ?? throw new FormatException("a <one-of> holds only items")));
        return choice;
    }

    /// <summary>Reads an element, and gives its place to any fault in it that has none yet.</summary>
    private void Checked(XElement element, Action<XElement> read)
    {
        try
        {
            English.Require((string?)element.Attribute(XNamespace.Xml + "lang") ?? "");
            read(element);
        }
        catch (Exception error) when (error is ArgumentException or FormatException && !HasPlace(error))
        {
            throw Fault(element, error.Message.ReplaceLineEndings(" "));
        }
    }

    private bool HasPlace(Exception error) => error.Message.StartsWith($"{source}:", StringComparison.Ordinal);

    private FormatException Fault(IXmlLineInfo place, string cause) =>
        new($"{source}:{place.LineNumber}:{place.LinePosition}: {cause}");
}
