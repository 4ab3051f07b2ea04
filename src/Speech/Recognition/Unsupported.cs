using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>What System.Speech can hear and we cannot, each with the way round it.</summary>
internal static class Unsupported
{
    public static NotSupportedException Dictation() => new(
        "Readback takes no dictation. List the phrases in Choices, or use GrammarBuilder.AppendWildcard and give "
        + "RecognitionResult.GetAudioForWordRange to a dictation engine. A dictation grammar that only absorbs other talk "
        + "can go: such talk is rejected anyway.");

    public static NotSupportedException Code() => new(
        "Readback runs no .NET code in a grammar. Load it from SRGS XML, and move the code into tags or a handler.");

    public static NotSupportedException Dtmf() => new("Readback hears no DTMF tones. Use a voice grammar of digits.");

    public static NotSupportedException Element(SrgsElement? element) =>
        new($"A rule cannot hold {element?.GetType().Name ?? "null"}. Build it from the elements of this namespace.");
}
