using System.Text;

namespace Readback.Speech.Recognition;

/// <summary>The words of a grammar as they are written, with their capitals and punctuation.</summary>
internal static class Tokens
{
    private const string Punctuation = ",!?;:\"“”()[]{}<>…¿¡*|\\";
    private const string SignsWithNames = "&+%#@=";
    private const char LastLatinLetter = '\u024F';

    /// <summary>SRGS's quotation marks only group words.</summary>
    public static string[] Split(string text) =>
        text.Replace('"', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The words without the punctuation around them, and without what makes no sound.</summary>
    public static IEnumerable<string> Sayable(string text) =>
        from token in Split(text)
        where token.Any(sign => char.IsLetterOrDigit(sign) || SignsWithNames.Contains(sign))
        select token.AsSpan().TrimStart(Punctuation).TrimEnd(Punctuation + '.').ToString();

    /// <summary>Whether it has letters, and none of them is Latin.</summary>
    public static bool IsForeign(string token) =>
        Fold(token) is [_, ..] letters && letters.All(letter => letter > LastLatinLetter);

    /// <summary>What is the same in a written word and in that word as it is heard.</summary>
    public static string Fold(string token) =>
        string.Concat(token.Normalize(NormalizationForm.FormD).Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
