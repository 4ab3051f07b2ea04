using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Readback.Decoding;

namespace Readback.Speech.Recognition.SrgsGrammar;

/// <summary>Fills a document with an object for each element of a grammar that the library has read and checked.</summary>
internal sealed class SrgsObjects(SrgsDocument document)
{
    /// <summary>The element to blame if an object refuses a value.</summary>
    private IXmlLineInfo? current;

    /// <exception cref="FormatException">The text has a fault.</exception>
    public void Fill(string text)
    {
        var grammar = Documents.WithFormatErrors(() => SrgsXml.Parse(text, document.Name));
        try
        {
            AddHeader(Enter(grammar));
            foreach (var element in grammar.Elements())
                AddTopLevel(Enter(element));
            document.Root = Attribute(grammar, "root") is { } root ? document.Rules[root] : null;
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw new FormatException(
                $"{document.Name}:{current?.LineNumber}:{current?.LinePosition}: {error.Message.ReplaceLineEndings(" ")}", error);
        }
    }

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value.Trim();

    private static SrgsToken TokenOf(XElement element)
    {
        var token = new SrgsToken(element.Value);
        if (Attribute(element, "pron") is { } pronunciation)
            token.Pronunciation = pronunciation;
        if (Attribute(element, "display") is { } display)
            token.Display = display;
        return token;
    }

    private static SrgsRuleRef ReferenceOf(XElement use) => Attribute(use, "special") switch
    {
        "NULL" => SrgsRuleRef.Null,
        "VOID" => SrgsRuleRef.Void,
        "GARBAGE" => SrgsRuleRef.Garbage,
        _ => new SrgsRuleRef(new Uri(Attribute(use, "uri")!, UriKind.RelativeOrAbsolute))
        {
            SemanticKey = Attribute(use, "semantic-key"),
            Params = Attribute(use, "params"),
        },
    };

    private XElement Enter(XElement element)
    {
        current = element;
        English.Require((string?)element.Attribute(XNamespace.Xml + "lang") ?? "");
        return element;
    }

    private void AddHeader(XElement grammar)
    {
        if (Attribute(grammar, "lang") is [_, ..] language)
            document.Culture = English.Find(language);
        if (Attribute(grammar, "base") is [_, ..] uri)
            document.XmlBase = new Uri(uri, UriKind.RelativeOrAbsolute);

        // Only a document that is built in code has IPA by default.
        var alphabet = Attribute(grammar, "alphabet") ?? "sapi";
        document.PhoneticAlphabet = Enum.Parse<SrgsPhoneticAlphabet>(alphabet.Split('-')[^1], ignoreCase: true);
        document.Mode = Attribute(grammar, "mode") == "dtmf" ? SrgsGrammarMode.Dtmf : SrgsGrammarMode.Voice;
        document.TagFormat = Attribute(grammar, "tag-format");
    }

    private void AddTopLevel(XElement element)
    {
        switch (element.Name.LocalName)
        {
            case "rule":
                var scope = Attribute(element, "scope") == "public" ? SrgsRuleScope.Public : SrgsRuleScope.Private;
                document.Rules.Add(new SrgsRule(Attribute(element, "id")!, ContentOf(element)) { Scope = scope });
                break;
            case "tag":
                document.HeaderTags.Add(element.Value);
                break;
            case "lexicon":
                document.Lexicons.Add(Attribute(element, "uri") ?? throw new FormatException("a <lexicon> needs a uri"));
                break;
            case "script" or "codebehind" or "assemblyReference" or "importNamespace":
                throw Unsupported.Code();
        }
    }

    private SrgsElement[] ContentOf(XElement parent)
    {
        SrgsElement[] content = [.. parent.Nodes().Select(ObjectOf).OfType<SrgsElement>()];
        return Attribute(parent, "tag") is { } tag ? [.. content, TagOf(tag)] : content;
    }

    /// <summary>Null for white space and remarks.</summary>
    private SrgsElement? ObjectOf(XNode node) => node is not XElement element
        ? (node as XText)?.Value.Trim() is [_, ..] words ? new SrgsText(words) : null
        : element.Name.LocalName switch
        {
            "item" => ItemOf(Enter(element)),
            "one-of" => ChoiceOf(Enter(element)),
            "token" => TokenOf(Enter(element)),
            "ruleref" => ReferenceOf(Enter(element)),
            "subset" => new SrgsSubset(
                Enter(element).Value,
                (SubsetMatchingMode)Array.IndexOf(SrgsWriter.SubsetModes, Attribute(element, "match") ?? "subsequence")),
            "tag" => TagOf(element.Value),
            _ => null,
        };

    private SrgsElement TagOf(string text) =>
        document.TagFormat == SrgsWriter.PropertiesFormat ? ConstantTag.Read(text) : new SrgsSemanticInterpretationTag(text);

    private SrgsItem ItemOf(XElement element)
    {
        var counts = (Attribute(element, "repeat") ?? "1").Split('-');
        var item = new SrgsItem
        {
            Weight = Number("weight") ?? 1,
            RepeatProbability = Number("repeat-prob") ?? SrgsItem.EvenChance,
            MinRepeat = int.Parse(counts[0], CultureInfo.InvariantCulture),
            MaxRepeat = counts[^1] is "" ? SrgsItem.Unbounded : int.Parse(counts[^1], CultureInfo.InvariantCulture),
        };
        Array.ForEach(ContentOf(element), item.Add);
        return item;

        float? Number(string name) =>
            Attribute(element, name) is { } text ? float.Parse(text, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>A tag directly in a choice belongs to the alternative before it.</summary>
    private SrgsOneOf ChoiceOf(XElement element)
    {
        var choice = new SrgsOneOf();
        foreach (var child in ContentOf(element))
        {
            if (child is SrgsItem or SrgsRuleRef)
                choice.Add(child as SrgsItem ?? new SrgsItem(child));
            else if (choice.Items is [.., var last])
                choice.Items[^1] = new SrgsItem(last, child) { Weight = last.Weight };
            else
                throw new FormatException("a <tag> in a <one-of> must follow an item");
        }

        return choice;
    }
}
