using System.Globalization;

namespace Readback.Speech;

/// <summary>The one language that is heard and spoken.</summary>
internal static class English
{
    public const string Tag = "en-US";

    /// <summary>It is the invariant culture in a program that runs without culture data.</summary>
    public static CultureInfo Culture { get; } = Find(Tag);

    /// <summary>Any region will do, and so will no language at all.</summary>
    public static bool Includes(string tag) => tag.Split('-', '_')[0].Trim().ToLowerInvariant() is "en" or "";

    public static void Require(string tag)
    {
        if (!Includes(tag))
            throw new NotSupportedException($"Readback has only English, and not '{tag}'. Use English text, and {Tag}.");
    }

    public static CultureInfo Require(CultureInfo culture)
    {
        ArgumentNullException.ThrowIfNull(culture);
        Require(culture.Name);
        return culture;
    }

    public static string TagOf(CultureInfo culture) => culture.Name.Length > 0 ? culture.Name : Tag;

    public static CultureInfo Find(string tag)
    {
        try
        {
            return CultureInfo.GetCultureInfo(tag);
        }
        catch (CultureNotFoundException)
        {
            return CultureInfo.InvariantCulture;
        }
    }
}
