using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>One challenge of a checklist.</summary>
/// <param name="Fault">What is wrong, or null if the item is as it should be.</param>
internal sealed record Challenge(string Name, Func<Controls, string?> Fault);

/// <summary>The checklists, and the one that is being run. No item passes that the panel contradicts.</summary>
internal sealed class ChecklistRun
{
    private static readonly Challenge Altimeter = new("altimeter", _ => null);
    private static readonly Challenge Fuel = new("fuel", _ => null);
    private static readonly Challenge Belts = new("seat belts", _ => null);
    private static readonly Challenge LandingLights = new(
        "landing lights", controls => controls.Lights.HasFlag(Lights.Landing) ? null : "the landing lights are off");

    private Queue<Challenge> left = [];

    /// <summary>The question that is open, if any.</summary>
    public string? Question => left.TryPeek(out var next) ? $"{Capitalized(next.Name)}?" : null;

    public string Begin(Order order)
    {
        left = new Queue<Challenge>(Named(order.Slots.GetValueOrDefault("list", order["name"])));
        return $"{Sentence($"{order["name"]} checklist")} {Question}";
    }

    /// <summary>Null if none is being run.</summary>
    public string? Check(Controls controls)
    {
        if (left.Count == 0)
            return null;
        if (left.Peek().Fault(controls) is { } fault)
            return $"Negative, {fault}. {Question}";
        left.Dequeue();
        return Question ?? "Checklist complete.";
    }

    /// <inheritdoc cref="Check"/>
    public string? Cancel()
    {
        var wasRunning = left.Count > 0;
        left.Clear();
        return wasRunning ? "Checklist cancelled." : null;
    }

    private static Challenge[] Named(string name) => name switch
    {
        "descent" => [Altimeter, Fuel, Belts],
        "approach" => [Altimeter, LandingLights, new("flaps", controls => controls.Flaps > 0 ? null : "the flaps are up")],
        "landing" =>
        [
            new("gear", controls => controls.IsGearDown ? null : "the gear is up"),
            new("flaps", controls => controls.Flaps >= 2 ? null : "we need flaps 2 or more"),
            LandingLights,
        ],
        _ =>
        [
            new("flaps", controls => controls.Flaps == 0 ? null : "the flaps are still out"),
            new("strobes", controls => controls.Lights.HasFlag(Lights.Strobe) ? "the strobes are on" : null),
        ],
    };
}
