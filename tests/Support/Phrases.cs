namespace Readback.Tests;

/// <summary>Checks what grammars make of words.</summary>
internal static class Phrases
{
    /// <summary>It must also mean the same in the JSGF that the grammar is sent to a server as.</summary>
    /// <param name="expected">
    /// The intent and then each slot as name=value, in order; null if it is no phrase of the grammar.
    /// </param>
    public static void AssertMeans(string? expected, Grammar grammar, string phrase) =>
        Assert.Equal((expected, expected), (MeaningOf(grammar, phrase), MeaningOf(Grammar.Parse(grammar.ToString()), phrase)));

    private static string? MeaningOf(Grammar grammar, string phrase) =>
        grammar.Match(phrase) is { Intent: var intent, Slots: var slots }
            ? string.Join(' ', [intent, .. slots.Select(slot => $"{slot.Key}={slot.Value}").Order()])
            : null;
}
