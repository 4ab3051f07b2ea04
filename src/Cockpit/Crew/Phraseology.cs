using System.Globalization;

namespace Readback.Cockpit;

/// <summary>
/// Writes values so that a radio reading of them is right: digit by digit, but for thousands and hundreds of feet.
/// </summary>
internal static class Phraseology
{
    public static string Heading(double degrees) => World.Compass(degrees).ToString("000", CultureInfo.InvariantCulture);

    public static string Feet(double altitude)
    {
        var (thousands, hundreds) = Math.DivRem((int)Math.Round(altitude / 100), 10);
        return (thousands, hundreds) switch
        {
            (0, 0) => "0",
            (0, _) => $"{hundreds} hundred",
            (_, 0) => $"{thousands} thousand",
            _ => $"{thousands} thousand {hundreds} hundred",
        };
    }

    public static string Frequency(decimal megahertz) => megahertz.ToString("000.0##", CultureInfo.InvariantCulture);

    public static string Flaps(int setting) => setting == 0 ? "up" : $"{setting}";

    public static string OnOff(bool isOn) => isOn ? "on" : "off";

    public static string Capitalized(string words) => $"{char.ToUpperInvariant(words[0])}{words[1..]}";

    public static string Sentence(string words) => $"{Capitalized(words)}.";
}
