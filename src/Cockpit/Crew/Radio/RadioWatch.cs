using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>Whom a transmission was for.</summary>
internal enum Addressee
{
    /// <summary>It has no call sign, so it is the pilot's own order.</summary>
    Crew,
    Us,
    Other,

    /// <summary>It follows so closely on speech that was not understood that that may have been a call sign.</summary>
    Unknown,
}

/// <summary>Keeps track of whom the radio is talking to. A call sign and its clearance may have a pause between them.</summary>
internal sealed class RadioWatch
{
    /// <summary>How long a call sign by itself waits for its clearance.</summary>
    private static readonly TimeSpan AfterCallSign = TimeSpan.FromSeconds(2);

    /// <summary>With no longer pause than this, a transmission is still going on.</summary>
    private static readonly TimeSpan AfterSpeech = TimeSpan.FromSeconds(1);

    /// <summary>With no longer gap than this, speech runs straight on from a call sign.</summary>
    private static readonly TimeSpan WithinCallSign = TimeSpan.FromSeconds(0.2);

    private TimeSpan? lastEnd;
    private bool wasCallSignAlone;
    private bool wasUnclear;
    private bool wasLikeOurCallSign;

    public Addressee Addressee { get; private set; }

    /// <summary>Who was called, if it was another.</summary>
    public CallSign? Other { get; private set; }

    /// <summary>Whether it was just another's call sign, at the end of what had been taken for the crew's own order.</summary>
    public bool DisownsLast { get; private set; }

    /// <summary>
    /// Whether it was not understood, and ran straight on from our call sign in doubt, or from how ours begins.
    /// </summary>
    public bool MayBeForUs { get; private set; }

    public void Observe(Transmission heard, CallSign ours)
    {
        var follows = heard.Start - lastEnd < (wasCallSignAlone ? AfterCallSign : AfterSpeech);
        var before = follows ? Addressee : (Addressee?)null;
        var isUnclear = heard.Rejection is not null
            || (heard.Orders is [{ Intent: "callSign", Doubt: not null } alone] && alone.Has("ours"));
        var signs = Array.FindAll(heard.Orders, order => order.Intent == "callSign" && (!isUnclear || order.Doubt is null));
        var other = signs.Where(order => !order.Has("ours")).Select(CallSign.Of)
            .FirstOrDefault(called => !ours.AnswersTo(called));
        MayBeForUs = isUnclear && signs is [] && wasLikeOurCallSign && heard.Start - lastEnd < WithinCallSign
            && Addressee != Addressee.Us;
        wasLikeOurCallSign = heard is { Rejection: null or RejectionReason.Unsure, Orders: [{ Intent: "callSign" } sign] }
            && (sign.Has("ours") || ours.BeginsWith(CallSign.Of(sign)));

        (lastEnd, wasCallSignAlone) = (heard.End, heard.Rejection is null && signs.Length == heard.Orders.Length);
        DisownsLast = other is not null && wasCallSignAlone && before == Addressee.Crew;
        Other = signs is [] ? Other : other;
        Addressee = other is not null ? Addressee.Other
            : signs is not [] ? Addressee.Us
            : before is Addressee.Us or Addressee.Other ? before.Value
            : isUnclear || (before == Addressee.Unknown && wasUnclear) ? Addressee.Unknown
            : Addressee.Crew;
        wasUnclear = isUnclear;
    }
}
