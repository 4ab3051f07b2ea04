using System.Text.RegularExpressions;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Knows a date, a time, a sum or a quantity by its shape.</summary>
internal static partial class NumberPatterns
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Number = @"(?<number>(?>[0-9]{1,3}(,[0-9]{3})+(?![0-9])|[0-9]+)(?>(\.[0-9]+)?)|(?<![\w.])\.[0-9]+)";
    private const string Day = "(?<day>3[01]|[12][0-9]|0?[1-9])";
    private const string MonthNumber = "(?<month>1[0-2]|0?[1-9])";
    private const string MonthName =
        "(?<name>jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|(?-i:May)|june?|july?"
        + "|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)";

    /// <summary>What a number leaves to the sentence: a full stop that is followed by a capital, or by nothing.</summary>
    private const string OwnFullStop = @"(\.(?!\s*$|\s+(?-i:[A-Z])))?";

    /// <summary>In the order in which they are tried. A reading of null passes to the next.</summary>
    private static readonly (Regex Pattern, Func<Match, string?> Read)[] Rules =
    [
        (NumericDate(), match => Numerals.Date(Numerals.ValueOf(match.Part("month")), match.Part("day"), match.Part("year"))),
        (MonthThenDay(), match => Numerals.Date(MonthOf(match), match.Part("day"), match.Part("year"))),
        (DayThenMonth(), ReadDayThenMonth),
        (Time(), match =>
            Numerals.Time(
                match.Part("hours"), match.Part("minutes"), match.Part("seconds"), match.Part("half").ToLowerInvariant())),
        (Telephone(), match =>
            string.Join(" , ", match.Groups["digits"].Captures.Select(group => NumberWords.Digits(group.Value)))),
        (Money(), match => Numerals.Money(match.Part("symbol"), match.Part("number"), ScaleOf(match.Part("scale")))),
        (Ordinal(), match => Numerals.Ordinal(match.Part("number"))),
        (Decade(), match => Numerals.Decade(match.Part("number"))),
        (Fraction(), match =>
            (match.Part("whole") is { Length: > 0 } whole ? $"{NumberWords.Read(whole)} and " : "")
                + Numerals.Fraction(match.Part("above"), match.Part("below"))),
        (Dotted(), match => string.Join(" point ", match.Value.Split('.').Select(NumberWords.Read))),
        (Quantity(), match => ReadQuantity(match, Numerals.Decimal)),
        (Year(), match => Numerals.Year(match.Value)),
        (Plain(), match => Numerals.Decimal(match.Value)),
    ];

    private static readonly (Regex Pattern, Func<Match, string?> Read)[] RadioRules =
    [
        (Ordinal(), match => Numerals.Ordinal(match.Part("number"))),
        (Runway(), match =>
            $"{Numerals.Radio(match.Part("number"))} {SideOf(match.Part("side"))}"),
        (Quantity(), match =>
            match.Part("unit") is [var letter] && char.IsAsciiLetterUpper(letter) ? null : ReadQuantity(match, Numerals.Radio)),
        (Plain(), match => Numerals.Radio(match.Value)),
    ];

    /// <summary>Reads the numeric expression at a place in a text, if there is one, and moves past it.</summary>
    public static string? TryRead(string text, ref int at, bool radio)
    {
        foreach (var (pattern, read) in radio ? RadioRules : Rules)
        {
            if (pattern.Match(text, at) is { Success: true } match && read(match) is { } words)
            {
                at += match.Length;
                return words;
            }
        }

        return null;
    }

    private static string Part(this Match match, string name) => match.Groups[name].Value;

    private static int MonthOf(Match match) =>
        1 + Array.FindIndex(Vocabulary.Months, month => month.StartsWith(match.Part("name"), StringComparison.OrdinalIgnoreCase));

    private static string SideOf(string letter) => letter switch { "L" => "left", "R" => "right", _ => "center" };

    private static string ScaleOf(string scale) =>
        scale.ToLowerInvariant() switch { "k" => "thousand", "m" => "million", "b" or "bn" => "billion", var word => word };

    private static string ReadDayThenMonth(Match match) =>
        $"{(match.Groups["the"].Success ? "" : "the")} {Numerals.Ordinal(match.Part("day"))} "
        + $"of {Vocabulary.Months[MonthOf(match) - 1]} "
        + (match.Part("year") is { Length: > 0 } year ? Numerals.Year(year) : "");

    /// <summary>A single capital just after a number is more often a label, as in "seat 12G", than a unit.</summary>
    private static string? ReadQuantity(Match match, Func<string, string> readNumber) =>
        Vocabulary.Units.TryGetValue(match.Part("unit"), out var unit) && match.Part("unit") is not ("G" or "H" or "M" or "S")
            ? $"{readNumber(match.Part("number"))} {Vocabulary.Inflect(unit, match.Part("number") == "1")}"
            : null;

    [GeneratedRegex(
        $@"\G((?<year>[0-9]{{4}})-{MonthNumber}-{Day}"
        + $@"|({MonthNumber}/{Day}|{Day}/{MonthNumber})/(?<year>[0-9]{{4}}|[0-9]{{2}})"
        + $@"|{Day}\.{MonthNumber}\.(?<year>[0-9]{{4}}))(?![0-9])",
        Options)]
    private static partial Regex NumericDate();

    [GeneratedRegex($@"\G{MonthName}\.? {Day}(st|nd|rd|th)?(?![\w:]|[.,][0-9])(,? (?<year>[12][0-9]{{3}})(?![0-9]))?", Options)]
    private static partial Regex MonthThenDay();

    [GeneratedRegex(
        $@"\G(?<=(?<the>\bthe )?){Day}(st|nd|rd|th)? (of )?{MonthName}\b(,? (?<year>[12][0-9]{{3}})(?![0-9]))?", Options)]
    private static partial Regex DayThenMonth();

    [GeneratedRegex(
        $@"\G(?<hours>2[0-4]|[01]?[0-9])(:(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]))?(?![0-9])|(?= ?[ap]\.?m\b))"
        + $@"( ?(?<half>[ap])\.?m\b{OwnFullStop})?",
        Options)]
    private static partial Regex Time();

    [GeneratedRegex(
        @"\G((?<=\()(?<digits>[0-9]{3})\) ?|((?<digits>[0-9])-)?(?<digits>[0-9]{3})-)?"
        + "(?<digits>[0-9]{3})-(?<digits>(?![0-9]000)[0-9]{4})(?![0-9])",
        Options)]
    private static partial Regex Telephone();

    [GeneratedRegex(
        $@"\G((?<symbol>[$€£¥]) ?{Number}(( (?<scale>thousand|[mb]illion|trillion)|(?<scale>k|m|bn?))\b)?"
        + $"|{Number} ?(?<symbol>[$€£¥])(?! ?[0-9]))",
        Options)]
    private static partial Regex Money();

    [GeneratedRegex(@"\G(?<number>[0-9]{1,3}(,[0-9]{3})+|(?>[0-9]+))(st|nd|rd|th)\b", Options)]
    private static partial Regex Ordinal();

    [GeneratedRegex(
        @"\G((?<number>(1[0-9]|20)[0-9]0)|(?<=['’]|\b(the|his|her|my|their|early|late) )(?<number>[2-9]0))['’]?s\b", Options)]
    private static partial Regex Decade();

    [GeneratedRegex(@"\G((?<whole>[0-9]{1,3}) )?(?<above>[1-9])/(?<below>10|16|32|100|[2-9])(?![0-9/])", Options)]
    private static partial Regex Fraction();

    [GeneratedRegex(@"\G(?>[0-9]+)(\.[0-9]+){2,}", Options)]
    private static partial Regex Dotted();

    [GeneratedRegex($@"\G{Number}[ \u00A0]?(?<unit>%|°[cf]\b|°|[a-z]{{1,4}}(/[a-z]{{1,3}})?(?![\w'’]))", Options)]
    private static partial Regex Quantity();

    [GeneratedRegex(
        $@"\G((?<=\b(in|since|year|until|from|by|of|circa|{MonthName}) |\b[12][0-9]{{3}}( to | and |[-–]))"
        + $"|(?=[0-9]{{4}}[-–][12][0-9]{{3}}))(1[1-9]|20)[0-9]{{2}}(?![0-9]|[.,][0-9])",
        Options)]
    private static partial Regex Year();

    [GeneratedRegex(@"\G(?<=\b(runway|rwy) ?)(?<number>[0-9]{1,2})(?-i:(?<side>[LRC]))\b", Options)]
    private static partial Regex Runway();

    [GeneratedRegex($@"\G{Number}", Options)]
    private static partial Regex Plain();
}
