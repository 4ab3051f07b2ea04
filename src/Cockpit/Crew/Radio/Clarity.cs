using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>
/// Finds the word of an order that is to be doubted. The recogniser's own confidence is that every word of the breath is right,
/// greetings too, so it falls with length. What matters here is that each order's values are.
/// </summary>
internal static class Clarity
{
    private const float MinValueConfidence = 0.6f, MinCarrierConfidence = 0.1f;

    /// <summary>Any "to" can pass for it.</summary>
    private const float MinTwoConfidence = 0.65f;

    /// <summary>A speed of 161 is more often a slip of the ear than of the controller.</summary>
    private const float MinUnusualConfidence = 0.9f;

    /// <summary>Only this tells our call sign from an unlisted one that sounds like it.</summary>
    private const float MinCallSignConfidence = 0.95f;

    /// <summary>What was rejected is not flown, and leads at most to a "say again".</summary>
    private const float MinRejectedConfidence = 0.25f;

    /// <summary>Words that the rest of an order implies. "Climb" is even checked against the altitude.</summary>
    private static readonly HashSet<string> Carriers =
    [
        .. "climb descend descent maintain contact proceed cleared direct reduce increase turn fly set and to at".Split(' '),
        .. "heading speed squawk altimeter gear flaps feet knots degrees per minute decimal point".Split(' '),
        .. "tower ground approach departure center radar control".Split(' '),
    ];

    /// <summary>Null if the order is clear enough.</summary>
    public static string? DoubtIn(Order order, VoiceCommand heard)
    {
        var (isUsual, name) = (IsUsual(order), order.Intent == "callSign" ? heard.Words[0] : null);
        return heard.Words.Where(word => word.Confidence < Needed(word)).MinBy(word => word.Confidence)?.Text;

        float Needed(RecognizedWord word) =>
            !heard.IsAccepted ? (RunsOn(word, heard) ? 0 : MinRejectedConfidence)
            : word == name ? MinCallSignConfidence
            : Carriers.Contains(word.Text) ? MinCarrierConfidence
            : !isUsual ? MinUnusualConfidence
            : word.Text == "two" ? MinTwoConfidence
            : MinValueConfidence;
    }

    /// <summary>A last word is judged with the start of any unknown speech after it, so its confidence says little.</summary>
    private static bool RunsOn(RecognizedWord word, VoiceCommand heard) =>
        heard.Words is [_, _, .., var last] && word == last && heard.End - word.End > TimeSpan.FromSeconds(0.3);

    /// <summary>Headings and speeds go in fives, and most frequencies in 25 kHz, whose last digit may be left off.</summary>
    private static bool IsUsual(Order order) =>
        order.Number("heading") % 5 == 0 && order.Number("amount") % 5 == 0 && order.Number("knots") % 5 == 0
        && order.Digits("fraction").PadRight(3, '0')[1..] is "00" or "20" or "25" or "50" or "70" or "75";
}
