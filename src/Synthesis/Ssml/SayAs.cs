using System.Globalization;
using System.Text.RegularExpressions;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Reads the text of one <c>say-as</c>: the six kinds of the W3C note "SSML 1.0 say-as attribute values", and those that Alexa,
/// Azure and Google add. Whatever else the element holds is read too, as SSML 1.1, section 3.1.9 requires.
/// </summary>
/// <param name="readPlainly">Reads text as if there were no markup.</param>
internal sealed partial class SayAs(string? format, string? detail, bool isRadio, Func<string, string> readPlainly)
{
    private static readonly Dictionary<string, Func<SayAs, string, string?>> Kinds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["date"] = (sayAs, text) => sayAs.ReadDate(text),
        ["time"] = (sayAs, text) => sayAs.ReadTime(text),
        ["telephone"] = (sayAs, text) => sayAs.ReadTelephone(text),
        ["characters"] = (sayAs, text) => sayAs.ReadCharacters(text),
        ["cardinal"] = (sayAs, text) => sayAs.ReadNumber(text, Numerals.Amount),
        ["ordinal"] = (sayAs, text) => sayAs.ReadNumber(text, Numerals.Ordinal),
        ["number"] = (sayAs, text) => sayAs.ReadNumber(text, Numerals.Amount),
        ["spell-out"] = (sayAs, text) => sayAs.ReadCharacters(text),
        ["verbatim"] = (sayAs, text) => sayAs.ReadCharacters(text),
        ["digits"] = (sayAs, text) => sayAs.ReadDigits(text),
        ["number_digit"] = (sayAs, text) => sayAs.ReadDigits(text),
        ["fraction"] = (sayAs, text) => sayAs.ReadFraction(text),
        ["unit"] = (sayAs, text) => sayAs.ReadUnit(text),
        ["duration"] = (sayAs, text) => sayAs.ReadDuration(text),
        ["address"] = (sayAs, text) => sayAs.ReadAddress(text),
        ["radio"] = (_, text) => CharacterNames.Spell(text.Replace('-', ' ').Replace(',', ' '), isRadio: true),
        ["expletive"] = (_, _) => "beep",
        ["bleep"] = (_, _) => "beep",
        ["currency"] = (_, _) => null,
        ["interjection"] = (_, _) => null,
        ["name"] = (_, _) => null,
    };

    public static bool Knows(string kind) => Kinds.ContainsKey(kind);

    /// <summary>The words, as in a <see cref="Verbalization"/>; null if the text should be read as usual.</summary>
    public string? Read(string kind, string text) => Kinds.GetValueOrDefault(kind)?.Invoke(this, text);

    /// <summary>Reads the first match in its own way, and what is around it as usual.</summary>
    private string? Around(string text, Regex pattern, Func<Match, string?> read) =>
        pattern.Match(text) is { Success: true } match && read(match) is { } words
            ? $"{readPlainly(text[..match.Index])} {words} {readPlainly(text[(match.Index + match.Length)..])}"
            : null;

    /// <summary>The format is the order of the fields, as "dmy" or Google's "yyyymmdd". Alexa writes "????0922".</summary>
    private string? ReadDate(string text) => Around(text, DateFields(), match =>
    {
        if (text.Split([.. " ,.-"]).Any(word => DateVerbalizer.MonthOf(word) > 0))
            return null;

        var order = string.Concat((format ?? "").ToLowerInvariant().Where("dmy".Contains).Distinct());
        var fields = match.Value.Split([.. "-/. "]);
        if (fields is [{ Length: 8 } packed])
        {
            order = order is "mdy" or "dmy" ? order : "ymd";
            fields = order == "ymd" ? [packed[..4], packed[4..6], packed[6..]] : [packed[..2], packed[2..4], packed[4..]];
        }

        order = order != "" ? order : fields switch
        {
            [{ Length: 4 }] => "y",
            [{ Length: 4 }, _] => "ym",
            [_, { Length: 4 }] => "my",
            [{ Length: 4 }, _, _] => "ymd",
            _ => "mdy"[..Math.Max(2, fields.Length)],
        };
        if (fields.Length != order.Length || fields.Any(field => field.Length > 4))
            return null;
        var (day, month) = (Field('d'), Field('m'));
        var isValid = (day == "" || Numerals.ValueOf(day) is >= 1 and <= 31)
            && (month == "" || Numerals.ValueOf(month) is >= 1 and <= 12);
        return isValid ? DateVerbalizer.Say(Numerals.ValueOf(month), day, Field('y')) : null;

        string Field(char name) =>
            fields.ElementAtOrDefault(order.IndexOf(name)) is { } field && !field.Contains('?') ? field : "";
    });

    /// <summary>The fields may be apart by colons, by full stops or by nothing. For Alexa, 1'21" is a time too.</summary>
    private string? ReadTime(string text) =>
        Around(text, MinutesAndSeconds(), match => DurationVerbalizer.Say([match.Part("minutes"), match.Part("seconds")], "ms"))
        ?? Around(text, TimeFields(), match => TimeVerbalizer.Say(
            Numerals.ValueOf(match.Part("hours")),
            Numerals.ValueOf(match.Part("minutes")),
            match.Part("seconds").Replace(',', '.'),
            match.Part("half"),
            is24Hour: format == "hms24"));

    /// <summary>The format is a country code, which changes nothing in English. Letters, as in 1-800-FLOWERS, are kept.</summary>
    private string ReadTelephone(string text) => string.Join(' ', TelephoneParts().Matches(text).Select(part => part.Value switch
    {
        "+" => "plus",
        "*" => "star",
        "#" => "pound",
        "x" or "ext" or "Ext" => "extension",
        [>= '0' and <= '9', ..] => NumberWords.Digits(part.Value) + (part.Index + part.Length < text.Length ? " ," : ""),
        var letters => readPlainly(letters),
    }));

    /// <summary>The format "glyphs" tells capitals apart, and the detail gives the sizes of groups, such as "3 1 2".</summary>
    private string ReadCharacters(string text)
    {
        var (groupEnds, end) = (new HashSet<int>(), 0);
        foreach (var size in (detail ?? "").Split(' '))
            groupEnds.Add(end += ushort.TryParse(size, CultureInfo.InvariantCulture, out var count) ? count : 0);
        return string.Join(' ', text.Select((character, i) =>
            (character == ' ' || (i > 0 && groupEnds.Contains(i)) ? ", " : "")
            + (format == "glyphs" && char.IsUpper(character) ? "capital " : "")
            + (CharacterNames.Spell($"{character}", isRadio) is { Length: > 0 } name ? name : readPlainly($"{character}"))));
    }

    private string ReadDigits(string text) => ReadCharacters(DigitSeparators().Replace(text, " ")).Replace("dot", "point");

    /// <summary>The format is the decimal mark, and the detail is the sign between groups of digits.</summary>
    private string? ReadNumber(string text, Func<string, string> say)
    {
        if (RomanVerbalizer.ValueOf(text) is > 0 and var value)
            return say(value.ToString(CultureInfo.InvariantCulture));

        var point = format is [var mark] ? mark : detail == "." ? ',' : '.';
        var grouping = detail is [var sign] ? sign : point == ',' ? '.' : ',';
        var plain = string.Concat(text.Select((character, i) =>
            !char.IsAsciiDigit(text.ElementAtOrDefault(i + 1)) ? character
            : character == point ? '.'
            : character == grouping ? ','
            : character));
        return Around(plain, Number(), match => $"{SignOf(match)} {say(match.Part("number"))}");
    }

    private string? ReadFraction(string text) => Around(text, Fraction(), match =>
        $"{SignOf(match)} {(match.Has("whole") ? $"{Numerals.Amount(match.Part("whole"))} and" : "")} "
        + FractionVerbalizer.Say(match.Part("above"), match.Part("below")));

    /// <summary>
    /// Here even an ambiguous symbol is a unit, and a unit's name agrees with the number: "10 foot" is ten feet.
    /// </summary>
    private string? ReadUnit(string text) => Around(text, Measure(), match =>
        (Units.FindAny(match.Part("unit")) ?? Units.FindByName(match.Part("unit"))) is { } forms
            ? $"{SignOf(match)} {Numerals.Count(match.Part("number"), forms)}"
            : null);

    /// <summary>The format names the fields, as Azure's "ms" or Google's "h:m".</summary>
    private string? ReadDuration(string text) => Around(text, DurationFields(), match =>
    {
        var amounts = match.Value.Split(':');
        var units = string.Concat((format ?? "hms").Where("hms".Contains).Distinct());
        return units.Length >= amounts.Length ? DurationVerbalizer.Say(amounts, units[..amounts.Length]) : null;
    });

    private string? ReadAddress(string text) =>
        Around(text, FinalState(), match => AddressVerbalizer.StateOf(match.Value));

    private static string SignOf(Match match) => match.Part("sign") switch { "" => "", "+" => "plus", _ => "minus" };

    [GeneratedRegex(@"(?<![0-9?])(?=\?{0,6}[0-9])[0-9?]+([-/. ][0-9]+){0,2}", TextCursor.Options)]
    private static partial Regex DateFields();

    [GeneratedRegex("""\b(?<minutes>[0-9]{1,4})['′] ?(?<seconds>[0-9]{1,2})["″]""", TextCursor.Options)]
    private static partial Regex MinutesAndSeconds();

    [GeneratedRegex(
        @"(?<![0-9:.])(?<hours>2[0-4]|[01]?[0-9])([:.]?(?<minutes>[0-5][0-9])"
        + @"([:.]?(?<seconds>([0-5][0-9]|60)([.,][0-9]{1,9})?))?)?"
        + @"(?![0-9]|:[0-9])( ?(?<half>[ap])(\.?m\b\.?|\b))?",
        TextCursor.AnyCase)]
    private static partial Regex TimeFields();

    [GeneratedRegex(@"[0-9]+|\p{L}+|[+*#]", TextCursor.Options)]
    private static partial Regex TelephoneParts();

    [GeneratedRegex("(?<=[0-9])[-,](?=[0-9])", TextCursor.Options)]
    private static partial Regex DigitSeparators();

    [GeneratedRegex(
        $@"(?<sign>(?<!\w)[-+−])?(?<![0-9$€£.,])(?<number>{Numerals.Pattern})(st|nd|rd|th)?", TextCursor.Options)]
    private static partial Regex Number();

    [GeneratedRegex(
        @"(?<sign>[-−])?\b((?<whole>[0-9]{1,9})[ +])?(?<above>[0-9]{1,9}) ?/ ?(?<below>[0-9]{1,9})\b", TextCursor.Options)]
    private static partial Regex Fraction();

    [GeneratedRegex($@"^(?<sign>[-+−])?(?<number>{Numerals.Pattern}) ?(?<unit>\p{{L}}+)$", TextCursor.Options)]
    private static partial Regex Measure();

    [GeneratedRegex(@"\b[0-9]{1,4}(:[0-9]{1,2}){0,2}(\.[0-9]{1,9})?\b(?! ?[a-z])", TextCursor.Options)]
    private static partial Regex DurationFields();

    [GeneratedRegex(@"(?<=, )[A-Z]{2}(?=$|[,.])", TextCursor.Options)]
    private static partial Regex FinalState();
}
