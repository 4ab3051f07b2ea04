using Readback.Cockpit;

namespace Readback.Tests;

/// <summary>
/// Gives a copilot typed transmissions. Commas part the orders, and a question mark ends one that was not heard clearly.
/// </summary>
internal sealed class TypedRadio(Aircraft aircraft, Phrasebook? phrases = null)
{
    private readonly Copilot copilot = new(aircraft, TimeProvider.System);
    private readonly Phrasebook phrases = phrases ?? CockpitAccuracy.Phrasebook;
    private TimeSpan now;

    public Response Say(string text, double pause = 3) => SayAsync(text, pause).GetAwaiter().GetResult();

    public Task<Response> SayAsync(string text, double pause = 3) =>
        copilot.AnswerAsync(Next([.. text.Split(", ").Select(OrderOf)], !text.Contains('?'), pause), phrases);

    /// <summary>Speech that was like no command.</summary>
    public Response Mumble(double pause = 3) =>
        copilot.AnswerAsync(Next([], isSure: false, pause) with { Rejection = RejectionReason.OtherSpeech }, phrases)
            .GetAwaiter().GetResult();

    private Transmission Next(Order[] orders, bool isSure, double pause) =>
        new(orders, 1, isSure, now += TimeSpan.FromSeconds(pause), now += TimeSpan.FromSeconds(1));

    private Order OrderOf(string text)
    {
        var order = Order.Of(phrases.Grammar.Match(text) ?? throw new ArgumentException($"'{text}' is no order.", nameof(text)));
        return text.EndsWith('?') ? order with { Doubt = order.Words[^1] } : order;
    }
}
