using System.Collections.ObjectModel;
using System.Globalization;
using Readback.Speech.AudioFormat;

namespace Readback.Speech.Recognition;

/// <summary>The one recogniser that there is.</summary>
public class RecognizerInfo : IDisposable
{
    private RecognizerInfo() => AdditionalInfo = new Dictionary<string, string>
    {
        ["Name"] = Name,
        ["Vendor"] = "Readback",
        ["Language"] = "409",
        ["CommandAndControl"] = "",
        ["Hypotheses"] = "",
        ["WildcardInCFG"] = "Anywhere;Trailing",
    }.AsReadOnly();

    public string Id => "Readback-en-US";

    public string Name => "Readback";

    public string Description => "Readback voice commands - English (United States)";

    public CultureInfo Culture => English.Culture;

    public ReadOnlyCollection<SpeechAudioFormatInfo> SupportedAudioFormats => new([SpeechAudioFormatInfo.Native]);

    public IDictionary<string, string> AdditionalInfo { get; }

    internal static RecognizerInfo Only { get; } = new();

    public void Dispose() => GC.SuppressFinalize(this);
}
