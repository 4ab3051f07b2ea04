using System.Globalization;
using System.Text.RegularExpressions;

namespace Readback.Speech.Recognition.SrgsGrammar;

/// <summary>The text of a tag in SAPI's format of properties: a value, perhaps after a name and an equals sign.</summary>
internal static partial class ConstantTag
{
    public static string Write(SrgsNameValueTag tag) => (tag.Name is null ? "" : $"{tag.Name}=") + tag.Value switch
    {
        null => "",
        string text => $"\"{text}\"",
        bool truth => truth ? "true" : "false",
        int whole => whole.ToString(CultureInfo.InvariantCulture),
        var real => Convert.ToString(real, CultureInfo.InvariantCulture) is var digits && digits!.AsSpan().ContainsAny(".E")
            ? digits
            : $"{digits}.0",
    };

    public static SrgsNameValueTag Read(string text)
    {
        var parts = Parts().Match(text.Trim()).Groups;
        var tag = new SrgsNameValueTag();
        if (parts["name"].Success)
            tag.Name = parts["name"].Value.Trim();
        if (parts["value"].Value.Trim() is [_, ..] value)
            tag.Value = ValueOf(value);
        return tag;
    }

    private static object ValueOf(string text) => text switch
    {
        ['"', .. var inside, '"'] => inside,
        _ when bool.TryParse(text, out var truth) => truth,
        _ when int.TryParse(text, CultureInfo.InvariantCulture, out var whole) => whole,
        _ when double.TryParse(text, CultureInfo.InvariantCulture, out var real) => real,
        _ => text,
    };

    [GeneratedRegex("""^((?<name>[^="]+)=)?(?<value>.*)$""", RegexOptions.Singleline)]
    private static partial Regex Parts();
}
