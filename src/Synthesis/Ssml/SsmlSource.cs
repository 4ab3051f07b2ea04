using System.Net;
using System.Text.RegularExpressions;
using System.Xml;

namespace Readback.Synthesis;

/// <summary>
/// Opens SSML as people write it, which is often not well-formed XML: with vendors' prefixes undeclared, a bare &amp; or &lt;,
/// HTML's entities, a DOCTYPE, or no root. Each repair keeps every character in its place, so that places can be reported.
/// </summary>
internal sealed partial class SsmlSource
{
    // Unicode sets these noncharacters aside for a program's own use. They hide the two signs from the XML parser.
    private const char Ampersand = '\uFDD0';
    private const char LessThan = '\uFDD1';

    private static readonly XmlReaderSettings Settings =
        new() { ConformanceLevel = ConformanceLevel.Fragment, XmlResolver = null };

    private readonly string repaired;
    private readonly List<int> lineStarts = [0];

    public SsmlSource(string ssml)
    {
        repaired = BareLessThan().Replace(BlankProlog(ssml), $"{LessThan}").Replace('&', Ampersand).Replace('\r', ' ');
        for (var at = 0; (at = repaired.IndexOf('\n', at) + 1) > 0;)
            lineStarts.Add(at);
    }

    /// <summary>An attribute's value or a text, with its entities decoded.</summary>
    public static string Decode(string value) => WebUtility.HtmlDecode(Restore(value));

    public XmlReader Open() =>
        XmlReader.Create(new StringReader(repaired), Settings, new XmlParserContext(null, new AnyPrefix(), null, XmlSpace.None));

    /// <summary>The characters of the text node that the reader is at, each with what was written for it.</summary>
    public IEnumerable<(char Character, TextSpan Source)> Characters(XmlReader xml)
    {
        var (text, start, isLiteral) = (Restore(xml.Value), PositionOf(xml), xml.NodeType == XmlNodeType.CDATA);
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] != '&' || isLiteral || Entity().Match(text, at) is not { Success: true } entity)
            {
                yield return (text[at], new TextSpan(start + at, 1));
                continue;
            }

            foreach (var character in WebUtility.HtmlDecode(entity.Value))
                yield return (character, new TextSpan(start + at, entity.Length));
            at += entity.Length - 1;
        }
    }

    /// <summary>The tag that the reader is at, with its brackets.</summary>
    public TextSpan Tag(XmlReader xml)
    {
        var start = repaired.LastIndexOf('<', PositionOf(xml));
        return new TextSpan(start, WholeTag().Match(repaired, start).Length);
    }

    private static string Restore(string value) => value.Replace(Ampersand, '&').Replace(LessThan, '<');

    /// <summary>
    /// The XML declaration and the DOCTYPE say nothing that is needed, and what the DOCTYPE names is never fetched.
    /// </summary>
    private static string BlankProlog(string ssml)
    {
        var prolog = Prolog().Match(ssml).Value;
        return prolog.Contains("<!ENTITY", StringComparison.Ordinal)
            ? throw new ReadbackException("SSML: a DOCTYPE may not declare entities; write their text out")
            : string.Concat(prolog.Select(character => character == '\n' ? '\n' : ' ')) + ssml[prolog.Length..];
    }

    [GeneratedRegex(
        @"^(?>[\s\uFEFF]+|<\?xml\s[^>]*>|<!--.*?-->|<!(?i:DOCTYPE)(?>[^>\[]*)(\[[^\]]*\]\s*)?>)*",
        RegexOptions.Singleline)]
    private static partial Regex Prolog();

    [GeneratedRegex(@"<(?=[\s0-9=$-])")]
    private static partial Regex BareLessThan();

    [GeneratedRegex(@"\G&#?[A-Za-z0-9]{1,10};")]
    private static partial Regex Entity();

    [GeneratedRegex("""\G<(?>[^>"']+|"[^"]*"|'[^']*')*>""")]
    private static partial Regex WholeTag();

    private int PositionOf(XmlReader xml) =>
        xml is IXmlLineInfo place ? lineStarts[place.LineNumber - 1] + place.LinePosition - 1 : 0;

    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? prefix;
    }
}
