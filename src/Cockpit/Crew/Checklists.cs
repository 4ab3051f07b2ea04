namespace Readback.Cockpit;

/// <summary>One challenge of a checklist.</summary>
/// <param name="Fault">What is wrong, or null if the item is as it should be.</param>
internal sealed record Challenge(string Name, Func<Controls, string?> Fault);

/// <summary>The checklists. The copilot does not take the pilot's word for an item that the panel contradicts.</summary>
internal static class Checklists
{
    private static readonly Challenge Altimeter = new("altimeter", _ => null);
    private static readonly Challenge Fuel = new("fuel", _ => null);
    private static readonly Challenge Belts = new("seat belts", _ => null);
    private static readonly Challenge LandingLights = new(
        "landing lights", controls => controls.Lights.HasFlag(Lights.Landing) ? null : "the landing lights are off");

    public static Challenge[] Named(string name) => name switch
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
