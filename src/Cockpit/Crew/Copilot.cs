using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>
/// Holds the conversation: carries out and reads back orders, asks when in doubt, answers, and runs checklists. It takes one
/// transmission at a time.
/// </summary>
internal sealed class Copilot(Aircraft aircraft, TimeProvider clock)
{
    private const string SayAgain = "Say again.";
    private const string NoData = "Unable, no data from the simulator.";

    private static readonly TimeSpan ContextTimeout = TimeSpan.FromSeconds(15);

    private readonly RadioWatch watch = new();
    private readonly ChecklistRun checklist = new();

    /// <summary>The clearance of the last transmission that may have been for us, if it had one.</summary>
    private Exchange? previous;
    private Exchange? lastFlown;
    private string lastReply = "Nothing to repeat.";

    private enum Outcome
    {
        Flown,
        Asked,
        Refused,
    }

    public async Task<Response> AnswerAsync(Transmission heard, Phrasebook phrases)
    {
        var earlier = Fresh(previous);
        var corrected = heard.Orders.FirstOrDefault(order => order.Intent != "callSign")?.Intent == "correction" ? earlier : null;
        var meant = heard.Rejection is null
            ? Corrections.Apply([.. corrected?.Clearance.Orders ?? [], .. heard.Orders], phrases.Grammar)
            : null;
        if (meant is not null)
            heard = heard with { Orders = meant, IsSure = heard.IsSure && meant.All(order => order.Doubt is null) };

        watch.Observe(heard, phrases.CallSign);
        if (watch.MayBeForUs)
            return NotUnderstood(SayAgain, "the call sign may have been ours");
        if (watch.Addressee == Addressee.Other)
            return new Response(watch.DisownsLast ? await DisownAsync(earlier) : null, $"it was for {watch.Other}");
        if (heard.Rejection is { } reason)
            return NotUnderstood(IsWorthAskingAbout(heard) ? SayAgain : null, Response.Explain(reason));
        if (meant is null)
            return NotUnderstood(SayAgain, "the correction fits nothing that went before");
        if (heard.Orders is [{ Intent: "sayAgain" }] or [{ Intent: "callSign" }, { Intent: "sayAgain" }])
            return new Response(lastReply);

        // A call sign or a remark is not answered, for the rest is likely to follow.
        var orders = Array.FindAll(meant, order => order.Intent is not ("callSign" or "remark" or "sayAgain"));
        if (orders is [])
            return new Response(null);

        previous = null;
        var reply = await ActAsync(orders, heard, earlier?.Outcome == Outcome.Asked ? earlier : null, corrected?.Undoable);
        var text = reply.Text!;
        lastReply = watch.Addressee == Addressee.Us && text.EndsWith('.') ? $"{text[..^1]}, {phrases.CallSign}." : text;
        return reply with { Text = lastReply };
    }

    private bool IsWorthAskingAbout(Transmission heard) => watch.Addressee == Addressee.Us || heard.OpensLikeAnOrder;

    private Exchange? Fresh(Exchange? exchange) =>
        exchange is not null && clock.GetElapsedTime(exchange.At) < ContextTimeout ? exchange : null;

    /// <summary>
    /// A question stays open, but a correction that comes next can no longer be trusted to mean what we last heard.
    /// </summary>
    private Response NotUnderstood(string? reply, string why)
    {
        previous = previous?.Outcome == Outcome.Asked ? previous : null;
        return new Response(reply, why);
    }

    /// <summary>The orders that move controls are one clearance. Nothing is done after a question.</summary>
    private async Task<Response> ActAsync(Order[] orders, Transmission heard, Exchange? asked, Clearance? replaced)
    {
        if (!heard.IsSure && orders.Any(order => order.Intent is "confirm" or "cancel"))
        {
            previous = asked;
            return new Response(SayAgain, Response.Explain(heard.Doubts));
        }

        // "Heading one two zero, disregard" takes back only itself.
        var cancel = Array.FindLastIndex(orders, order => order.Intent == "cancel");
        var said = new List<string?> { cancel > 0 ? "Disregarded." : null };
        orders = cancel > 0 ? orders[(cancel + 1)..] : orders;

        var controls = Array.FindAll(orders, order => !order.IsTalk);
        foreach (var order in orders.Where(order => order.IsTalk || ReferenceEquals(order, controls[0])))
        {
            var reply = order.IsTalk
                ? new Response(await TalkAsync(order, asked))
                : await ClearAsync(controls, heard, asked, replaced);
            (asked, said) = (null, [.. said, reply.Text]);
            if (reply.Reason is not null || previous?.Outcome == Outcome.Asked)
                return reply with { Text = Join(said) };
        }

        var resumes = previous?.Outcome == Outcome.Flown && orders[^1].Intent is not ("check" or "checklist");
        return new Response(Join([.. said, resumes ? checklist.Question : null]));

        static string Join(List<string?> sentences) => string.Join(' ', sentences.OfType<string>());
    }

    private async Task<string> TalkAsync(Order order, Exchange? asked) => order.Intent switch
    {
        // It is judged again, because the aircraft has flown on since.
        "confirm" or "check" when asked is { Clearance: var open } =>
            await FlyAsync(Clearance.Of(open.Orders, aircraft, open.Replaced)),
        "confirm" or "check" => checklist.Check(aircraft.Controls) ?? "Nothing to confirm.",
        "cancel" when asked is not null => "Cancelled.",
        "cancel" => checklist.Cancel() ?? await TakeBackAsync(Fresh(lastFlown)),
        "checklist" => checklist.Begin(order),
        _ => aircraft.HasData ? Sentence(Reports.Of(order["what"], aircraft)) : NoData,
    };

    private async Task<Response> ClearAsync(Order[] orders, Transmission heard, Exchange? asked, Clearance? replaced)
    {
        if (!aircraft.HasData)
            return new Response(NoData);

        // To say the doubtful order again is to answer the question, and the rest of its clearance stands.
        if (asked is { About: { } about, Clearance: var open } && orders.Any(order => order.Intent == about.Intent))
        {
            orders = [.. open.Orders.ExceptBy(orders.Select(order => order.Intent), order => order.Intent), .. orders];
            replaced = open.Replaced;
        }

        var clearance = Clearance.Of(orders, aircraft, replaced);
        if (!heard.IsSure)
            return Query(clearance, heard);
        if (watch.Addressee == Addressee.Unknown && clearance.Moves != Control.None)
            return Ask(clearance, about: null, "the words before it may have been another's call sign");
        return clearance.IsDrastic ? Ask(clearance, about: null, reason: null) : new Response(await FlyAsync(clearance));
    }

    /// <summary>One doubtful order is asked about. More, or one that makes no sense, is better said again.</summary>
    private Response Query(Clearance clearance, Transmission heard)
    {
        Order[] doubtful = [.. heard.Orders.Where(order => order.Doubt is not null)];
        var reason = Response.Explain(heard.Doubts);
        return doubtful.Length > 1 || clearance.Decisions.Any(decision => decision.Controls is null)
            ? new Response(SayAgain, reason)
            : Ask(clearance, clearance.IsDrastic ? null : doubtful.Intersect(clearance.Orders).FirstOrDefault(), reason);
    }

    private Response Ask(Clearance clearance, Order? about, string? reason)
    {
        previous = new Exchange(clearance, Outcome.Asked, clock.GetTimestamp(), about);
        var words = about is null ? clearance.Words : clearance.Decisions[Array.IndexOf(clearance.Orders, about)].Words;
        return new Response($"Confirm {words}?", reason);
    }

    private async Task<string> FlyAsync(Clearance clearance)
    {
        var missing = clearance.Moves == Control.None ? Control.None : await aircraft.SetAsync(clearance.Moves, clearance.After);
        previous = new Exchange(clearance, missing == clearance.Moves ? Outcome.Refused : Outcome.Flown, clock.GetTimestamp());
        if (previous.Outcome == Outcome.Flown)
            lastFlown = previous;
        return Sentence(clearance.WordsWithout(missing));
    }

    private async Task<string?> DisownAsync(Exchange? earlier)
    {
        previous = null;
        return earlier?.Undoable is null ? null : $"That was not for us. {await TakeBackAsync(earlier)}";
    }

    private async Task<string> TakeBackAsync(Exchange? flown)
    {
        if (flown?.Undoable is not { } clearance)
            return "Nothing to cancel.";
        var restored = aircraft.Controls.With(clearance.Moves, clearance.Before);
        if (!new ConfigurationOrders(aircraft, aircraft.Controls).CanReturnTo(restored))
            return "Unable, it is no longer safe to go back.";
        lastFlown = null;
        return await aircraft.SetAsync(clearance.Moves, restored) == Control.None
            ? $"Cancelled {clearance.Words}."
            : "Unable, the simulator does not show it.";
    }

    /// <param name="About">The one order that a question was about.</param>
    private sealed record Exchange(Clearance Clearance, Outcome Outcome, long At, Order? About = null)
    {
        public Clearance? Undoable => Outcome == Outcome.Flown && !Clearance.Moves.HasFlag(Control.Restart) ? Clearance : null;
    }
}
