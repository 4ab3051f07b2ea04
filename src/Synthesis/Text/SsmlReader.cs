using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Turns SSML into terms. The <c>speak</c> element is optional. Of an element it does not know, it warns and reads the
/// text.
/// </summary>
/// <param name="normalize">Turns plain text into terms.</param>
internal sealed partial class SsmlReader(
    Func<string, IEnumerable<string>> normalize, bool radio, float meanF0Hertz, Action<string> warn)
{
    private static readonly XmlReaderSettings Settings = new()
    {
        ConformanceLevel = ConformanceLevel.Fragment,
        XmlResolver = null,
    };

    /// <summary>Reads all the markup at once, so that a fault is found before anything is said.</summary>
    public IEnumerable<Term> Read(string ssml, Prosody prosody)
    {
        using var xml = XmlReader.Create(new StringReader(ssml.TrimStart('\uFEFF').TrimStart()), Settings);
        var parts = new List<IEnumerable<Term>>();
        var outer = new Stack<Prosody>();
        try
        {
            while (xml.Read())
            {
                if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                    parts.Add(Terms(normalize(xml.Value), prosody));
                if (xml is { NodeType: XmlNodeType.Element or XmlNodeType.EndElement, LocalName: "p" or "s" })
                    parts.Add([new Term.Break(Ending.Statement)]);
                if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "prosody" })
                    prosody = outer.Pop();
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "prosody", IsEmptyElement: false })
                {
                    outer.Push(prosody);
                    prosody = Within(prosody, xml);
                }
                else if (xml.NodeType == XmlNodeType.Element)
                {
                    parts.Add(ReadElement(xml, prosody));
                }
            }
        }
        catch (XmlException error)
        {
            throw new ReadbackException($"SSML: {error.Message}", error);
        }
        catch (FormatException error)
        {
            var place = (IXmlLineInfo)xml;
            throw new ReadbackException($"SSML:{place.LineNumber}:{place.LinePosition}: {error.Message}", error);
        }

        return parts.SelectMany(part => part);
    }

    private static IEnumerable<Term> Terms(IEnumerable<string> terms, Prosody prosody) =>
        terms.Select(term => Term.Of(term, prosody));

    private static string Required(XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute) ?? throw new FormatException($"<{xml.LocalName}> needs the attribute '{attribute}'");

    /// <summary>Takes all the text inside an element, and stops on its end.</summary>
    private static string Content(XmlReader xml)
    {
        var text = new StringBuilder();
        var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement);
        while (!isEmpty && xml.Read() && xml.Depth > depth)
            text.Append(xml.NodeType == XmlNodeType.Comment ? "" : xml.Value);
        return text.ToString().Trim();
    }

    private static Term.Word ReadPhoneme(XmlReader xml, Prosody prosody)
    {
        var symbols = Required(xml, "ph");
        var phonemes = xml.GetAttribute("alphabet") switch
        {
            null or "ipa" => Ipa.Parse(symbols),
            "arpabet" or "x-arpabet" or "cmu-arpabet" => Phoneme.ParseAll(symbols),
            var other => throw new FormatException($"the alphabet '{other}' is not supported; use ipa or arpabet"),
        };
        return phonemes.Length <= 100
            ? new Term.Word(Spelling.Fold(Content(xml)), prosody, phonemes)
            : throw new FormatException("a word may have 100 phonemes at most");
    }

    /// <summary>Reads numbers such as "20.12.2026" in the order that a format such as "dmy" gives.</summary>
    private static string? ReadDate(string text, string? format)
    {
        var numbers = DigitRuns().Matches(text).Select(match => match.Value).ToList();
        if (format is null || numbers.Count != format.Length || numbers.Any(number => number.Length > 4))
            return null;
        var (day, month, year) = (Field('d'), Numerals.ValueOf(Field('m')), Field('y'));
        return month is >= 1 and <= 12 && day.Length > 0
            ? Numerals.Date(month, day, year)
            : $"{Vocabulary.Months.ElementAtOrDefault(month - 1)} {(day.Length > 0 ? Numerals.Ordinal(day) : "")} "
                + (year.Length > 0 ? Numerals.Year(year) : "");

        string Field(char name) => numbers.ElementAtOrDefault(format.IndexOf(name)) ?? "";
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex DigitRuns();

    private Prosody Within(Prosody outer, XmlReader xml) => new(
        Math.Clamp(outer.Rate * SsmlValues.Rate(xml.GetAttribute("rate")), SpeechOptions.MinRate, SpeechOptions.MaxRate),
        Math.Clamp(
            outer.Pitch * SsmlValues.Pitch(xml.GetAttribute("pitch"), meanF0Hertz),
            SpeechOptions.MinPitch,
            SpeechOptions.MaxPitch),
        Math.Clamp(outer.Volume * SsmlValues.Volume(xml.GetAttribute("volume")), 0, SpeechOptions.MaxVolume));

    private IEnumerable<Term> ReadElement(XmlReader xml, Prosody prosody)
    {
        switch (xml.LocalName)
        {
            case "break":
                var seconds = SsmlValues.BreakSeconds(xml.GetAttribute("time"), xml.GetAttribute("strength"));
                return seconds > 0 ? [new Term.Break(Ending.Continuation, seconds)] : [];
            case "sub":
                var alias = Required(xml, "alias");
                Content(xml);
                return Terms(normalize(alias), prosody);
            case "phoneme":
                return [ReadPhoneme(xml, prosody)];
            case "say-as":
                return Terms(SayAs(Required(xml, "interpret-as"), xml.GetAttribute("format"), Content(xml)), prosody);
            case "speak" or "p" or "s" or "prosody":
                return [];
            default:
                warn($"the SSML element <{xml.LocalName}> is not supported; only its text is read");
                return [];
        }
    }

    private IEnumerable<string> SayAs(string kind, string? format, string text)
    {
        var isWholeNumber = text.Length > 0 && text.All(char.IsAsciiDigit);
        var reading = kind switch
        {
            "characters" or "spell-out" or "digits" => TextNormalizer.Spell(text, radio),
            "radio" => string.Join(" decimal ", text.Split('.').Select(part => TextNormalizer.Spell(part, radio: true))),
            "telephone" => string.Join(" , ", DigitRuns().Matches(text).Select(match => NumberWords.Digits(match.Value))),
            "cardinal" or "number" => isWholeNumber ? Numerals.Decimal(text.TrimStart('0').PadLeft(1, '0')) : null,
            "ordinal" => isWholeNumber ? Numerals.Ordinal(text) : null,
            "date" => ReadDate(text, format),
            "time" or "currency" or "fraction" or "unit" => null,
            _ => Unknown(),
        };
        return reading is null ? normalize(text) : TextNormalizer.Split(reading);

        string? Unknown()
        {
            warn($"say-as '{kind}' is not supported; its text is read as usual");
            return null;
        }
    }
}
