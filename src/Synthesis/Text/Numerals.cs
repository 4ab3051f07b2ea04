using System.Globalization;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Reads the kinds of numeral aloud. A letter followed by a full stop stands for that letter's name.</summary>
internal static class Numerals
{
    /// <summary>A number that may have thousands separators and a decimal part.</summary>
    public static string Decimal(string numeral) => numeral.Replace(",", "", StringComparison.Ordinal).Split('.') switch
    {
        ["", var fraction] => $"point {NumberWords.Digits(fraction)}",
        [var whole, var fraction] => $"{NumberWords.Read(whole)} point {NumberWords.Digits(fraction)}",
        var parts => NumberWords.Read(parts[0]),
    };

    /// <summary>As on the radio: each digit alone, with "niner" and "decimal".</summary>
    public static string Radio(string numeral) =>
        string.Join(
            ' ', numeral.Where(c => c != ',')
                .Select(c => c switch { '.' => "decimal", '9' => "niner", _ => NumberWords.Small[c - '0'] }));

    public static string Ordinal(string numeral)
    {
        var words = Decimal(numeral.TrimStart('0').PadLeft(1, '0')).Split(' ');
        words[^1] = words[^1] switch
        {
            "one" => "first",
            "two" => "second",
            "three" => "third",
            "five" => "fifth",
            "eight" => "eighth",
            "nine" => "ninth",
            "twelve" => "twelfth",
            [.. var stem, 'y'] => stem + "ieth",
            var regular => regular + "th",
        };
        return string.Join(' ', words);
    }

    public static string Year(string numeral) => ValueOf(numeral) switch
    {
        var year when year < 1000 || year % 1000 < 10 => NumberWords.Cardinal(year),
        var year => $"{NumberWords.Cardinal(year / 100)} {Pair(year % 100, whenZero: "hundred")}",
    };

    /// <summary>A numeral such as "1990" or "80" made plural.</summary>
    public static string Decade(string numeral) => Year(numeral) is [.. var stem, 'y'] ? stem + "ies" : Year(numeral) + "s";

    /// <param name="half">"a" or "p", or empty on a 24-hour clock.</param>
    public static string Time(string hours, string minutes, string seconds, string half)
    {
        var hour = ValueOf(hours);
        var onTheHour = half.Length > 0 ? "" : hour is >= 1 and <= 12 ? "o'clock" : "hundred";
        var rest = ValueOf(seconds) is > 0 and var count
            ? $"and {NumberWords.Cardinal(count)} {Vocabulary.Inflect("second*", count == 1)}"
            : "";
        return $"{NumberWords.Cardinal(hour)} {Pair(ValueOf(minutes), onTheHour)} {rest}"
            + (half.Length > 0 ? $" {half}. m." : "");
    }

    public static string Date(int month, string day, string year) =>
        $"{Vocabulary.Months[month - 1]} {Ordinal(day)} "
        + (year.Length == 2 ? Pair(ValueOf(year), "two thousand") : year.Length > 0 ? Year(year) : "");

    /// <param name="scale">A word such as "million", or empty.</param>
    public static string Money(string symbol, string amount, string scale)
    {
        var names = Vocabulary.Currencies[symbol].Split(';');
        var parts = amount.Split('.');
        if (scale.Length > 0 || parts is not [_, { Length: 2 }])
            return $"{Decimal(amount)} {scale} {Vocabulary.Inflect(names[0], amount == "1" && scale.Length == 0)}";

        var hundredths = ValueOf(parts[1]);
        var small = $"{NumberWords.Cardinal(hundredths)} {Vocabulary.Inflect(names[1], hundredths == 1)}";
        if (hundredths > 0 && parts[0] is "" or "0")
            return small;
        return Money(symbol, parts[0].PadLeft(1, '0'), "") + (hundredths == 0 ? "" : $" and {small}");
    }

    public static string Fraction(string above, string below)
    {
        var name = below switch { "2" => "half|halves", "4" => "quarter*", _ => Ordinal(below) + "*" };
        return $"{NumberWords.Read(above)} {Vocabulary.Inflect(name, above == "1")}";
    }

    /// <summary>The value of a few digits; 0 if there are none.</summary>
    public static int ValueOf(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    private static string Pair(int value, string whenZero) => value switch
    {
        0 => whenZero,
        < 10 => $"oh {NumberWords.Small[value]}",
        _ => NumberWords.Cardinal(value),
    };
}
