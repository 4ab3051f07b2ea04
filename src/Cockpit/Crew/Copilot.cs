using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>
/// Holds the conversation: carries out and reads back orders, asks when in doubt, answers, and runs checklists.
/// </summary>
internal sealed class Copilot(Aircraft aircraft, TimeProvider clock)
{
    /// <summary>An order that is less sure than this is read back as a question.</summary>
    public const float MinConfidence = 0.6f;

    private static readonly TimeSpan ContextTimeout = TimeSpan.FromSeconds(15);

    private readonly Queue<Challenge> checklist = [];
    private (Order Order, long AskedAt)? question;
    private (Controls Before, Controls After, string Words, long At)? lastChange;
    private string lastReply = "Nothing to repeat.";

    /// <summary>Returns what to say.</summary>
    public string Answer(Order order)
    {
        if (order.Intent == "sayAgain")
            return lastReply;

        var asked = question is { } open && clock.GetElapsedTime(open.AskedAt) < ContextTimeout ? open.Order : null;
        question = null;
        return lastReply = order.Intent switch
        {
            "confirm" or "check" when asked is not null => Execute(asked, isConfirmed: true),
            "confirm" or "check" when checklist.Count > 0 => CheckItem(),
            "confirm" or "check" => "Nothing to confirm.",
            "cancel" => Cancel(asked),
            "ask" => aircraft.HasData
                ? Sentence(Report(order["what"], aircraft.Flight, aircraft.Controls))
                : "Unable, no data from the simulator.",
            "checklist" => BeginChecklist(order),
            _ => Execute(order, isConfirmed: false),
        };
    }

    private static string Report(string what, FlightState flight, Controls controls) => what switch
    {
        "altitude" => $"altitude {Feet(flight.Altitude)} feet",
        "heading" => $"heading {Heading(flight.Heading)}",
        "speed" => $"speed {flight.Speed:F0} knots",
        "fuel" => $"fuel remaining {Feet(flight.Fuel)} pounds",
        "frequency" => $"frequency {Frequency(controls.Frequency)}",
        "squawk" => $"squawking {controls.Squawk}",
        _ => $"{double.Hypot(flight.East, flight.North):F0} miles from the runway, bearing {Heading(Bearing(flight))}",
    };

    private static double Bearing(FlightState flight) => double.RadiansToDegrees(Math.Atan2(-flight.East, -flight.North)) + 360;

    /// <summary>An order is judged again when it is confirmed, because the aircraft has flown on since.</summary>
    private string Execute(Order order, bool isConfirmed)
    {
        var (words, changed, isDrastic) = order.Intent == "restart"
            ? new Decision("restart the flight", new Controls(), IsDrastic: aircraft.Flight.Phase == Phase.Flying)
            : new FlightOrders(aircraft.Controls, aircraft.Flight).Decide(order);
        if (changed is null)
            return Sentence(words);
        if (!isConfirmed && (isDrastic || order.Confidence < MinConfidence))
        {
            question = (order, clock.GetTimestamp());
            return $"Confirm {words}?";
        }

        lastChange = order.Intent == "restart" ? null : (aircraft.Controls, changed, words, clock.GetTimestamp());
        aircraft.Controls = changed;
        if (order.Intent == "restart")
            aircraft.Flight = new FlightState();
        return checklist.TryPeek(out var challenge) ? $"{Sentence(words)} {Ask(challenge)}" : Sentence(words);
    }

    /// <summary>Drops the open question, or else the checklist, or else takes back the last order if it is fresh.</summary>
    private string Cancel(Order? asked)
    {
        if (asked is not null)
            return "Cancelled.";
        if (checklist.Count > 0)
        {
            checklist.Clear();
            return "Checklist cancelled.";
        }

        if (lastChange is not var (before, after, words, at)
            || after != aircraft.Controls || clock.GetElapsedTime(at) >= ContextTimeout)
            return "Nothing to cancel.";
        if (!new FlightOrders(after, aircraft.Flight).CanReturnTo(before))
            return "Unable, it is no longer safe to go back.";
        (aircraft.Controls, lastChange) = (before, null);
        return $"Cancelled {words}.";
    }

    private string BeginChecklist(Order order)
    {
        checklist.Clear();
        foreach (var challenge in Checklists.Named(order.Slots.GetValueOrDefault("list", order["name"])))
            checklist.Enqueue(challenge);
        return $"{Sentence($"{order["name"]} checklist")} {Ask(checklist.Peek())}";
    }

    private string CheckItem()
    {
        if (checklist.Peek().Fault(aircraft.Controls) is { } fault)
            return $"Negative, {fault}. {Ask(checklist.Peek())}";
        checklist.Dequeue();
        return checklist.TryPeek(out var next) ? Ask(next) : "Checklist complete.";
    }

    private static string Ask(Challenge challenge) => $"{Sentence(challenge.Name)[..^1]}?";
}
