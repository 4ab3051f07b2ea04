using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Readback.Decoding;

/// <summary>Reads the XML form of the W3C's SRGS 1.0. A DTD is passed over, so no entity is fetched or expanded.</summary>
internal sealed partial class SrgsReader(string source, bool tagsAreLiterals)
{
    private static readonly string[] Remarks = ["meta", "metadata", "example"];

    /// <summary>Of System.Speech's own attributes, those that would change what is heard or reported.</summary>
    private static readonly string[] UnsupportedAttributes = ["pron", "display", "params"];

    public static bool IsXml(string text) => XmlStart().IsMatch(text);

    public static RuleFile Read(string text, string source)
    {
        var grammar = ParseXml(text, source);
        var format = (string?)grammar.Attribute("tag-format") ?? "";
        return new SrgsReader(source, format.EndsWith("-literals", StringComparison.Ordinal)).ReadGrammar(grammar);
    }

    [GeneratedRegex(@"^[\s\uFEFF]*<([?!]|(\w+:)?grammar(\s+[\w:-]+\s*=|\s*/>|\s*>\s*<))")]
    private static partial Regex XmlStart();

    [GeneratedRegex(@"^\s*(?<min>[0-9]{1,9})\s*((?<range>-)\s*(?<max>[0-9]{1,9})?)?\s*$")]
    private static partial Regex RepeatCounts();

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex XmlPosition();

    private static XElement ParseXml(string text, string source)
    {
        var start = text.IndexOf('<');
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            LineNumberOffset = text.AsSpan(0, start).Count('\n'),
        };
        try
        {
            // A tree that is very deep takes very long to build, so the depth is checked without one.
            using (var scout = XmlReader.Create(new StringReader(text[start..]), settings))
            {
                while (scout.Read())
                {
                    if (scout.Depth > Expansion.MaxDepth)
                        throw Expansion.TooDeep(PlaceOf((IXmlLineInfo)scout, source));
                }
            }

            using var reader = XmlReader.Create(new StringReader(text[start..]), settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new GrammarException(
                new Place(source, Math.Max(1, error.LineNumber), Math.Max(1, error.LinePosition)),
                $"this is not well-formed XML: {XmlPosition().Replace(error.Message, "")}");
        }
    }

    private static Place PlaceOf(IXmlLineInfo node, string source) => new(source, node.LineNumber, node.LinePosition);

    /// <summary>
    /// As in System.Speech, the root is what is listened for, and not the rules that it is made of. But a public rule that is a
    /// whole alternative of the root names the intent better, and one that nothing uses can only be meant as an intent.
    /// </summary>
    private static List<Rule> ChooseIntents(List<Rule> rules, Rule root)
    {
        var wholes = WholeRules(root.Body).ToHashSet();
        var parts = rules.SelectMany(rule => rule.Body.References().Select(use => use.Name).Except([rule.Name])).ToHashSet();
        return
        [
            .. from rule in rules
               where rule.Name != root.Name
               select rule with { IsPublic = rule.IsPublic && (wholes.Contains(rule.Name) || !parts.Contains(rule.Name)) },
            root with { IsPublic = true },
        ];

        static IEnumerable<string> WholeRules(Expansion expansion) => expansion switch
        {
            Expansion.Reference { File: null } reference => [reference.Name],
            Expansion.Choice choice => choice.Alternatives.SelectMany(one => WholeRules(one.Item)),
            Expansion.Marked { Mark: Mark.Value { Fixed: null } } marked => WholeRules(marked.Item),
            _ => [],
        };
    }

    private RuleFile ReadGrammar(XElement grammar)
    {
        if (grammar.Name.LocalName != "grammar")
            throw Fault(grammar, $"expected an SRGS <grammar>, but found <{grammar.Name.LocalName}>");
        if (grammar.Attribute("mode") is { Value: not "voice" } mode)
            throw Unsupported(mode, $"the mode '{mode.Value}'");
        CheckAttributes(grammar);

        var rules = Children(grammar, "rule").Select(ReadRule).ToList();
        var file = new RuleFile(rules) { Exports = [.. rules.Where(rule => rule.IsPublic).Select(rule => rule.Name)] };
        if (grammar.Attribute("root") is not { } name)
            return file;
        var root = rules.FindAll(rule => rule.Name == name.Value);
        return root switch
        {
            [] => throw Fault(name, $"the root rule '{name.Value}' is not defined"),
            [var only] => file with { Rules = ChooseIntents(rules, only), Root = only.Name },
            _ => file,
        };
    }

    private Rule ReadRule(XElement rule) => new(
        ((string?)rule.Attribute("id"))?.Trim() is { Length: > 0 } id and not ("NULL" or "VOID")
            ? id
            : throw Fault(rule, "a <rule> needs an id of its own"),
        (string?)rule.Attribute("scope") == "public",
        ReadContent(rule),
        PlaceOf(rule, source));

    private Expansion ReadContent(XElement parent)
    {
        var (items, tags) = (new List<Expansion>(), new SemanticTags(tagsAreLiterals));
        foreach (var node in parent.Nodes())
        {
            if (node is XText text && !string.IsNullOrWhiteSpace(text.Value))
                items.Add(ReadWords(text.Value, text));
            else if (node is XElement { Name.LocalName: "tag" } tag)
                tags.Apply(tag.Value, items, PlaceOf(tag, source));
            else if (node is XElement element && !Remarks.Contains(element.Name.LocalName))
                items.Add(ReadElement(element));
        }

        return Expansion.AllOf(items);
    }

    private Expansion ReadElement(XElement element)
    {
        CheckAttributes(element);
        return element.Name.LocalName switch
        {
            "item" => Repeated(ReadContent(element), element),
            "one-of" => new Expansion.Choice([.. Children(element, "item").Select(ReadAlternative)]),
            "token" => ReadWords(element.Value, element),
            "ruleref" when element.Attributes().FirstOrDefault(one => one.Name.LocalName == "semantic-key") is { } key =>
                new Expansion.Marked(ReadReference(element), Mark.Parse(key.Value) ?? throw Fault(key, "this key is empty")),
            "ruleref" => ReadReference(element),
            var other => throw Unsupported(element, $"<{other}> here"),
        };
    }

    private Expansion ReadWords(string text, XObject node) =>
        Expansion.Phrase(text.Replace('"', ' ').Replace('“', ' ').Replace('”', ' '), PlaceOf(node, source));

    private Alternative ReadAlternative(XElement item) => new(ReadElement(item), Number(item, "weight") ?? 1);

    /// <summary>A repeat's probability weighs only whether an optional item is said at all.</summary>
    private Expansion Repeated(Expansion content, XElement item)
    {
        if (item.Attribute("repeat") is not { } attribute)
            return content;
        var counts = RepeatCounts().Match(attribute.Value).Groups;
        var max = counts["range"].Success ? Count("max") : Count("min");
        if (Count("min") is not { } min || max < min)
            throw Fault(attribute, "a repeat must be such as 3, 0-1, 2-5 or 1-");
        return min == 0 && max != 0 && Number(item, "repeat-prob") is <= 1 and var chance
            ? new Expansion.Choice([new(new Expansion.Repeat(content, 1, max), chance), new(Expansion.Null, 1 - chance)])
            : new Expansion.Repeat(content, min, max);

        int? Count(string group) => counts[group].Success ? int.Parse(counts[group].Value, provider: null) : null;
    }

    private Expansion ReadReference(XElement element)
    {
        var place = PlaceOf(element, source);
        return ((string?)element.Attribute("special"), (string?)element.Attribute("uri")) switch
        {
            ("NULL", _) => Expansion.Null,
            ("VOID", _) => Expansion.Void,
            ({ } special, _) => throw Unsupported(element, $"the special rule {special}"),
            (_, null or "") => throw Fault(element, "a <ruleref> needs a uri or a special"),
            (_, ['#', .. var name]) => new Expansion.Reference(name, place),
            (_, "builtin:grammar/digits") => new Expansion.Reference("digits", place),
            (_, "builtin:grammar/number") => new Expansion.Reference("number", place),
            (_, var uri) when Uri.UnescapeDataString(uri).Replace('\\', '/') is not ['/', ..] and var path
                && !path.Contains(':') =>
                new Expansion.Reference(path.Split('#', 2).ElementAtOrDefault(1) ?? "", place, path.Split('#')[0]),
            (_, var uri) => throw Unsupported(element, $"'{uri}', which is neither a rule nor a relative path,"),
        };
    }

    private IEnumerable<XElement> Children(XElement parent, string name) =>
        from node in parent.Nodes()
        where node is XElement element ? !Remarks.Contains(element.Name.LocalName) : node is XText text && text.Value.Trim() != ""
        select node is XElement element && element.Name.LocalName == name
            ? element
            : throw Unsupported(
                node, $"{(node is XElement other ? $"<{other.Name.LocalName}>" : "text")} in <{parent.Name.LocalName}>");

    private void CheckAttributes(XElement element)
    {
        if (element.Attribute(XNamespace.Xml + "lang") is { } language
            && language.Value.Split('-')[0] is not ("en" or "EN" or ""))
            throw Unsupported(language, $"the language '{language.Value}'");
        if (element.Attributes().FirstOrDefault(one => UnsupportedAttributes.Contains(one.Name.LocalName)) is { } attribute)
            throw Unsupported(attribute, $"the attribute '{attribute.Name.LocalName}'");
    }

    private float? Number(XElement element, string name) =>
        element.Attribute(name) is { } attribute ? Alternative.WeightOf(attribute.Value, PlaceOf(attribute, source)) : null;

    private GrammarException Fault(XObject node, string cause) => new(PlaceOf(node, source), cause);

    private GrammarException Unsupported(XObject node, string what) => Fault(node, $"{what} is not supported");
}
