using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>The answers to the pilot's questions.</summary>
internal static class Reports
{
    public static string Of(string what, Aircraft aircraft) => what switch
    {
        "altitude" => $"altitude {Feet(aircraft.Flight.Altitude)} feet",
        "heading" => $"heading {Heading(aircraft.Flight.Heading)}",
        "speed" => $"speed {aircraft.Flight.Speed:F0} knots",
        "fuel" => $"fuel remaining {Pounds(aircraft.Flight.Fuel)} pounds",
        "frequency" => $"frequency {Frequency(aircraft.Controls.Frequency)}",
        "squawk" => $"squawking {aircraft.Controls.Squawk}",
        "altimeter" => $"altimeter {100 * aircraft.Controls.Altimeter:0}",
        _ => Position(aircraft.Flight, aircraft.IsBuiltIn ? [World.Threshold] : aircraft.Fixes),
    };

    private static string Pounds(double fuel) => fuel < 1000 ? $"{fuel:F0}" : Feet(fuel);

    private static string Position(FlightState flight, IEnumerable<Fix> landmarks) =>
        landmarks.MinBy(fix => fix.MilesFrom(flight)) is { } fix
            ? $"{fix.MilesFrom(flight):F0} miles from {fix.Name}, bearing {Heading(flight.HeadingFor(fix.BearingFrom(flight)))}"
            : "unable, no fix is known here";
}
