using System.Globalization;

namespace Readback.Cockpit;

/// <summary>
/// Our controls and state in FlightGear's property tree, by the names of its standard controls and generic autopilot.
/// </summary>
internal static class Properties
{
    /// <summary>What is asked for, in the order that <see cref="ToFlight"/> takes.</summary>
    public static string[] Readings { get; } =
    [
        "/position/altitude-ft", "/position/altitude-agl-ft", "/orientation/heading-magnetic-deg", "/velocities/airspeed-kt",
        "/velocities/vertical-speed-fps", "/orientation/pitch-deg", "/orientation/roll-deg", "/consumables/fuel/total-fuel-lbs",
        "/gear/gear/position-norm", "/surface-positions/flap-pos-norm",
    ];

    /// <summary>
    /// The lines that turn one set of controls into another. Giving a heading, altitude or speed also engages its hold.
    /// </summary>
    public static IEnumerable<string> Changes(Controls before, Controls after) =>
        from pair in Groups(before).Zip(Groups(after))
        where !pair.First.SequenceEqual(pair.Second)
        from setting in pair.Second
        select $"set {setting}";

    /// <param name="last">The state before, from which the position is reckoned on.</param>
    public static FlightState ToFlight(double[] values, FlightState last, double seconds)
    {
        var (east, north) = World.Ahead(last, seconds);
        return new FlightState
        {
            East = east,
            North = north,
            Altitude = values[0],
            GroundElevation = values[0] - values[1],
            Heading = values[2],
            Speed = values[3],
            VerticalSpeed = 60 * values[4],
            Pitch = values[5],
            Bank = values[6],
            Fuel = values[7],
            GearTravel = values[8],
            FlapsTravel = Math.Clamp(values[9], 0, 1) * Limits.MaxFlaps,
            Phase = values[1] is > 0 and < 20 && values[3] < 60 ? Phase.Landed : Phase.Flying,
        };
    }

    private static string[][] Groups(Controls controls) =>
    [
        [
            $"/autopilot/settings/heading-bug-deg {controls.Heading}",
            $"/autopilot/locks/heading {Mode(controls, "dg-heading-hold", "nav1-hold")}",
        ],
        [
            $"/autopilot/settings/target-altitude-ft {controls.Altitude}",
            $"/autopilot/locks/altitude {Mode(controls, "altitude-hold", "gs1-hold")}",
        ],
        [
            $"/autopilot/settings/target-speed-kt {controls.Speed}",
            $"/autopilot/locks/speed {(controls.Thrust == Thrust.Auto ? "speed-with-throttle" : "")}",
        ],
        controls.Thrust == Thrust.Auto
            ? []
            : [.. Enumerable.Range(0, 2)
                .Select(i => $"/controls/engines/engine[{i}]/throttle {(controls.Thrust == Thrust.Full ? 1 : 0)}")],
        [$"/controls/gear/gear-down {Text(controls.IsGearDown)}"],
        [string.Create(
            CultureInfo.InvariantCulture, $"/controls/flight/flaps {(double)controls.Flaps / Limits.MaxFlaps:0.###}")],
        [$"/controls/lighting/landing-lights {Text(controls.Lights.HasFlag(Lights.Landing))}"],
        [$"/controls/lighting/taxi-light {Text(controls.Lights.HasFlag(Lights.Taxi))}"],
        [$"/controls/lighting/strobe {Text(controls.Lights.HasFlag(Lights.Strobe))}"],
        [$"/controls/lighting/nav-lights {Text(controls.Lights.HasFlag(Lights.Navigation))}"],
        [$"/controls/lighting/beacon {Text(controls.Lights.HasFlag(Lights.Beacon))}"],
        [$"/instrumentation/comm/frequencies/selected-mhz {Phraseology.Frequency(controls.Frequency)}"],
        [$"/instrumentation/transponder/id-code {controls.Squawk}"],
    ];

    private static string Mode(Controls controls, string holding, string approaching) =>
        !controls.IsAutopilotOn ? "" : controls.IsApproaching ? approaching : holding;

    private static string Text(bool value) => value ? "true" : "false";
}
