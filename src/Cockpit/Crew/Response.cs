using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>What comes of a transmission.</summary>
/// <param name="Text">What the copilot says; null to keep quiet.</param>
/// <param name="Reason">For the page: why it was not obeyed, where the text does not say.</param>
internal sealed record Response(string? Text, string? Reason = null)
{
    /// <summary>Whether it was taken to be for someone else, or for no one.</summary>
    public bool IsIgnored => Text is null && Reason is not null;

    public static string Explain(RejectionReason reason) => reason switch
    {
        RejectionReason.UnknownWord => "a word of it is not in the phrase book",
        RejectionReason.Incomplete => "it stopped before the end of the order",
        RejectionReason.Interrupted => "the audio broke off in the middle",
        RejectionReason.OtherSpeech => "there were other words than an order",
        RejectionReason.Ambiguous => "it could be either of two orders",
        _ => "it was not heard well enough",
    };
}
