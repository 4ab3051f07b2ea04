namespace Readback.Cockpit;

/// <summary>Turns the selected heading and altitude, or the approach, into a bank angle and a vertical speed.</summary>
internal static class Autopilot
{
    private const double MaxBank = 25;
    private const double UsualRate = 2500;

    /// <summary>Nearer than this to a fix, its bearing swings too fast to follow.</summary>
    private const double PassageMiles = 1;

    /// <summary>Three degrees, in feet a mile, down to a point a little way along the runway.</summary>
    private const double GlideSlope = 318;
    private const double AimingPoint = 0.15;
    private const double FlareHeight = 40;

    /// <summary>From anywhere else, the approach begins by flying to this point on the centre line, at this altitude.</summary>
    private const double EntryEast = -9;
    private const double EntryAltitude = 2500;

    /// <summary>Switched off, it leaves the aircraft to level its wings and sink gently.</summary>
    public static (double Bank, double VerticalSpeed) Demand(FlightState flight, Controls controls) =>
        !controls.IsAutopilotOn ? (0, -200)
        : controls.IsApproaching ? Approach(flight, controls)
        : (BankFor(flight, controls.Heading, controls.Turn), ClimbTo(flight, controls.Altitude, controls.Rate ?? UsualRate));

    /// <summary>
    /// Keeps the selected heading on the fix that is being flown to, and leaves it as it is once that is passed.
    /// </summary>
    public static Controls FollowDirect(Controls controls, FlightState flight, IEnumerable<Fix> fixes) =>
        controls.Direct is null ? controls
        : fixes.FirstOrDefault(fix => fix.Name == controls.Direct) is { } fix && fix.MilesFrom(flight) > PassageMiles
            ? controls with { Heading = flight.HeadingFor(fix.BearingFrom(flight)) }
        : controls with { Direct = null, Turn = 0 };

    /// <summary>
    /// How far there is to turn, to the right. A turn the long way round is held until the short way is the same.
    /// </summary>
    public static double TurnTo(FlightState flight, double heading, int turn)
    {
        var error = World.Turn(flight.Heading, heading);
        return turn * error < 0 && Math.Abs(error) > 8 ? error + 360 * turn : error;
    }

    /// <summary>Whether it is west of the runway, near its centre line and flying toward it.</summary>
    public static bool IsOnFinal(FlightState flight) =>
        flight.East < World.RunwayLength && Math.Abs(flight.North) < 0.1 - 0.2 * Math.Min(0, flight.East)
        && Math.Abs(World.Turn(flight.Heading, World.RunwayHeading)) < 100
        && flight.Altitude < 150 + 2 * GlidePath(flight);

    private static double GlidePath(FlightState flight) => GlideSlope * Math.Max(0, AimingPoint - flight.East);

    private static (double, double) Approach(FlightState flight, Controls controls)
    {
        var interception = World.RunwayHeading + Math.Clamp(70 * flight.North, -50, 50);
        if (!IsOnFinal(flight))
        {
            var toEntry = double.RadiansToDegrees(Math.Atan2(EntryEast - flight.East, -flight.North));
            var safe = Math.Max(EntryAltitude, HighestGround(flight) + 1000);
            return (BankFor(flight, flight.East < EntryEast + 1.5 ? interception : toEntry, 0), ClimbTo(flight, safe, UsualRate));
        }

        var sink = flight.Speed / 60 * GlideSlope;
        var onSlope = Math.Clamp(8 * (GlidePath(flight) - flight.Altitude) - sink, -UsualRate, 0);
        var flare = flight.Height < FlareHeight && controls.IsGearDown;
        return (BankFor(flight, interception, 0), flare ? -150 - 10 * flight.Height : onSlope);
    }

    private static double HighestGround(FlightState flight) =>
        Enumerable.Range(0, 5)
            .Select(step => World.Ahead(flight, 20 * step))
            .Max(place => World.ElevationAt(place.East, place.North));

    private static double BankFor(FlightState flight, double heading, int turn) =>
        Math.Clamp(2 * TurnTo(flight, heading, turn), -MaxBank, MaxBank);

    private static double ClimbTo(FlightState flight, double altitude, double rate) =>
        Math.Clamp(6 * (altitude - flight.Altitude), -rate, rate);
}
