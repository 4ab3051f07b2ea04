namespace Readback.Synthesis;

/// <summary>The tables that reading text aloud needs.</summary>
internal static class Vocabulary
{
    public static string[] Months { get; } =
        [
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december",
        ];

    public static string[] SpellingAlphabet { get; } =
    [
        "alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel", "india", "juliet", "kilo", "lima", "mike",
        "november",
        "oscar",
        "papa",
        "quebec",
        "romeo",
        "sierra",
        "tango",
        "uniform",
        "victor",
        "whiskey",
        "x-ray",
        "yankee",
        "zulu",
    ];

    /// <summary>Abbreviations that stand before a name, so that their full stop never ends a sentence.</summary>
    public static Dictionary<string, string> Titles { get; } = Table(
        "mr=mister, mrs=missus, ms=miz, dr=doctor, st=saint, prof=professor, capt=captain, lt=lieutenant, "
        + "sgt=sergeant, col=colonel, gen=general, gov=governor, sen=senator, rev=reverend, cmdr=commander, mt=mount, "
        + "ft=fort, vs=versus");

    /// <summary>Abbreviations that are no words, with or without their full stop.</summary>
    public static Dictionary<string, string> Abbreviations { get; } = Table(
        "mr=mister, mrs=missus, dr=drive, st=street, rd=road, ave=avenue, blvd=boulevard, jr=junior, sr=senior, "
        + "etc=et cetera, vs=versus, approx=approximately, dept=department, inc=incorporated, ltd=limited, "
        + "corp=corporation, govt=government, rwy=runway, hdg=heading, freq=frequency, ft=feet, kts=knots, "
        + "lbs=pounds, km=kilometers, kg=kilograms, feb=february, apr=april, aug=august, sept=september, oct=october, "
        + "nov=november, dec=december, tue=tuesday, tues=tuesday, thu=thursday, thurs=thursday, fri=friday");

    /// <summary>Abbreviations that are known by a number after them.</summary>
    public static Dictionary<string, string> BeforeNumbers { get; } =
        Table("no=number, nr=number, fig=figure, vol=volume, ch=chapter, p=page, pp=pages, ext=extension, apt=apartment");

    /// <summary>
    /// Units as they are read after a number. A star stands for the plural's s, and a bar sets an odd plural apart.
    /// </summary>
    public static Dictionary<string, string> Units { get; } = Table(
        "%=percent, °=degree*, °c=degree* celsius, °f=degree* fahrenheit, mm=millimeter*, cm=centimeter*, m=meter*, "
        + "km=kilometer*, ft=foot|feet, yd=yard*, mi=mile*, nm=nautical mile*, mg=milligram*, g=gram*, kg=kilogram*, "
        + "oz=ounce*, lb=pound*, lbs=pound*, ml=milliliter*, l=liter*, gal=gallon*, ms=millisecond*, s=second*, "
        + "sec=second*, min=minute*, h=hour*, hr=hour*, hrs=hour*, kt=knot*, kts=knot*, kn=knot*, mph=mile* per hour, "
        + "km/h=kilometer* per hour, kph=kilometer* per hour, m/s=meter* per second, "
        + "fpm=foot per minute|feet per minute, ft/min=foot per minute|feet per minute, rpm=r. p. m., psi=p. s. i., "
        + "hz=hertz, khz=kilohertz, mhz=megahertz, ghz=gigahertz, db=decibel*, hpa=hectopascal*, "
        + "inhg=inch of mercury|inches of mercury, v=volt*, w=watt*, kw=kilowatt*, kwh=kilowatt hour*, kb=kilobyte*, "
        + "mb=megabyte*, gb=gigabyte*, tb=terabyte*");

    /// <summary>Each currency's unit and its hundredth.</summary>
    public static Dictionary<string, string> Currencies { get; } = Table(
        "$=dollar*;cent*, €=euro*;cent*, £=pound*;penny|pence, ¥=yen;sen");

    public static Dictionary<string, string> Symbols { get; } = new(Table(
        "&=and, @=at, +=plus, %=percent, °=degrees, ×=times, ÷=divided by, ±=plus or minus, <=less than, "
        + ">=greater than, #=number, $=dollars, €=euros, £=pounds, ©=copyright, §=section, ½=one half, ¼=one quarter, "
        + "¾=three quarters, ²=squared, ³=cubed"))
    {
        ["="] = "equals",
    };

    /// <summary>Capitals that are read as letters although they spell a word or a name.</summary>
    public static HashSet<string> Initialisms { get; } =
    [
        .. "us it am pm id un uk eu ai led who ups api url os io pa la ac dc usb cpu gps vip".Split(' '),
        .. "ils vor eta ata ifr vfr ias tas agl msl apu atc adf dme hsi utc".Split(' '),
    ];

    /// <summary>Picks the singular or the plural from an entry of <see cref="Units"/> or <see cref="Currencies"/>.</summary>
    public static string Inflect(string forms, bool isOne) =>
        (isOne ? forms.Split('|')[0] : forms.Split('|')[^1]).Replace("*", isOne ? "" : "s", StringComparison.Ordinal);

    private static Dictionary<string, string> Table(string entries) =>
        entries.Split(", ")
            .Select(entry => entry.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1], StringComparer.OrdinalIgnoreCase);
}
