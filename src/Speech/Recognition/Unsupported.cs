using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>What System.Speech can hear and we cannot, each with the way round it.</summary>
internal static class Unsupported
{
    /// <exception cref="NotSupportedException">There is no rescorer.</exception>
    public static void RequireRescorer() => _ = SpeechDefaults.Rescorer ?? throw new NotSupportedException(
        "Dictation needs a rescorer. Add the package Readback.Moonshine, and first set Readback.Speech.SpeechDefaults.Rescorer = "
        + "MoonshineRescorer.Load(await MoonshineRescorer.DownloadAsync()). Or list the phrases in Choices.");

    public static NotSupportedException Code() => new(
        "Readback runs no .NET code in a grammar. Load it from SRGS XML, and move the code into tags or a handler.");

    public static NotSupportedException Dtmf() => new("Readback hears no DTMF tones. Use a voice grammar of digits.");

    public static NotSupportedException Element(SrgsElement? element) =>
        new($"A rule cannot hold {element?.GetType().Name ?? "null"}. Build it from the elements of this namespace.");
}
