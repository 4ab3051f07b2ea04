using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>All that was said in one breath. If it was rejected, its orders are only what it came closest to.</summary>
/// <param name="IsSure">Whether it may be flown without a question.</param>
internal sealed record Transmission(Order[] Orders, float Confidence, bool IsSure, TimeSpan Start, TimeSpan End)
{
    /// <summary>Stray speech can sound like so few words, so they need more confidence than their own clarity gives.</summary>
    private const int ShortWords = 2;
    private const float MinShortConfidence = 0.6f;

    /// <summary>What is in doubt, and less likely than this, is not worth a question.</summary>
    private const float MinAskedConfidence = 0.15f, MinShortAskedConfidence = 0.4f;

    /// <summary>Stray speech does not match so many words, so one doubt among them is always worth a question.</summary>
    private const int LongWords = 5;

    private const float MinOpeningConfidence = 0.4f;

    /// <summary>An order that begins this soon after the speech does is how the speech began.</summary>
    private static readonly TimeSpan MaxLeadIn = TimeSpan.FromSeconds(0.25);

    /// <summary>Null if it was accepted.</summary>
    public RejectionReason? Rejection { get; init; }

    /// <summary>The words at the very start of the speech that were heard well enough.</summary>
    public string[] Opening { get; init; } = [];

    /// <summary>Whether it was probably meant as an order, whatever became of the rest.</summary>
    public bool OpensLikeAnOrder => Opening.Length >= 2 && Orders[0].Intent != "callSign";

    public IEnumerable<string> Doubts => Orders.Select(order => order.Doubt).OfType<string>();

    public string Text => string.Join(", ", Orders.Select(order => order.Text));

    public static Transmission Of(IReadOnlyList<VoiceCommand> breath)
    {
        var (first, orders) = (breath[0], breath.Where(command => command.Words.Count > 0).Select(Order.Of).ToArray());
        var (words, doubts) = (orders.Sum(order => order.Words.Length), orders.Count(order => order.Doubt is not null));
        var isSure = doubts == 0 && (words > ShortWords || first.Confidence >= MinShortConfidence);
        var isLikely = isSure || (doubts == 1 && words >= LongWords)
            || first.Confidence >= (words > ShortWords ? MinAskedConfidence : MinShortAskedConfidence);
        var opening = first.Words is [var word, ..] && word.Start - first.Start <= MaxLeadIn ? first.Words : [];
        return new Transmission(orders, first.Confidence, isSure, first.Start, breath[^1].End)
        {
            Rejection = !first.IsAccepted ? first.Reason : isLikely ? null : RejectionReason.Unsure,
            Opening = [.. opening.TakeWhile(one => one.Confidence >= MinOpeningConfidence).Select(one => one.Text)],
        };
    }
}
