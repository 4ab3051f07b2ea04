namespace Readback.Cockpit;

/// <summary>The orders of one transmission that move controls, each judged as if those before it had been carried out.</summary>
/// <param name="Decisions">One for each order, and perhaps one that they lead to.</param>
/// <param name="Replaced">One that has been flown and is now corrected. What it did is undone first.</param>
internal sealed record Clearance(Order[] Orders, Decision[] Decisions, Controls Before, Controls After, Clearance? Replaced)
{
    public Control Moves => Decisions.Aggregate(Replaced?.Moves ?? Control.None, (all, decision) => all | decision.Moves);

    public bool IsDrastic => Decisions.Any(decision => decision.IsDrastic);

    public string Words => string.Join(", ", Decisions.Select(decision => decision.Words));

    public static Clearance Of(IEnumerable<Order> orders, Aircraft aircraft, Clearance? replaced)
    {
        var before = replaced is null ? aircraft.Controls : aircraft.Controls.With(replaced.Moves, replaced.Before);

        // A rate belongs to the altitude of the same transmission, whichever came first.
        Order[] inTurn = [.. orders.OrderBy(order => order.Intent is "rate" or "expedite")];
        var (decisions, controls) = (new List<Decision>(), before);
        foreach (var order in inTurn)
        {
            decisions.Add(Decide(order, aircraft, controls));
            controls = decisions[^1].Controls ?? controls;
        }

        var clearance = new Clearance(inTurn, [.. decisions], before, controls, replaced);
        return new NavigationOrders(aircraft, controls).EngageFor(clearance.Moves) is { Controls: { } engaged } engaging
            ? clearance with { Decisions = [.. decisions, engaging], After = engaged }
            : clearance;
    }

    /// <summary>The readback, with a refusal in place of whatever the aircraft did not do.</summary>
    public string WordsWithout(Control missing) => string.Join(
        ", ",
        Decisions.Select(one => (one.Moves & missing) == 0 ? one.Words : $"unable, the simulator does not show {one.Words}"));

    private static Decision Decide(Order order, Aircraft aircraft, Controls controls) =>
        new RadioOrders(controls).Decide(order)
        ?? new ConfigurationOrders(aircraft, controls).Decide(order)
        ?? new NavigationOrders(aircraft, controls).Decide(order)
        ?? throw new ArgumentException($"The grammar's intent '{order.Intent}' has no handler.", nameof(order));
}
