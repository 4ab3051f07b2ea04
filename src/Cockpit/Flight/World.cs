namespace Readback.Cockpit;

/// <summary>A round hill, placed in nautical miles from the runway's threshold.</summary>
internal sealed record Hill(double East, double North, double Radius, double Feet);

/// <summary>A named point, placed as <see cref="FlightState.East"/> is.</summary>
internal sealed record Fix(string Name, double East, double North)
{
    public double MilesFrom(FlightState flight) => double.Hypot(East - flight.East, North - flight.North);

    /// <summary>In degrees true.</summary>
    public double BearingFrom(FlightState flight) =>
        double.RadiansToDegrees(Math.Atan2(East - flight.East, North - flight.North));
}

/// <summary>One runway at sea level, pointing east from the origin, with some hills well clear of its circuit.</summary>
internal static class World
{
    public const int RunwayHeading = 90;
    public const double RunwayLength = 1.4;
    public const double RunwayHalfWidth = 0.03;
    public const double FeetPerMile = 6076;

    public static Hill[] Hills { get; } = [new(15, 9, 6, 4200), new(9, -12, 6, 3000), new(-22, -9, 5, 2200)];

    public static Fix Threshold { get; } = new("the runway", 0, 0);

    public static Fix[] Fixes { get; } =
        [new("Maple", -9, 0), new("Robin", 0, 11), new("Otter", 13, -1), new("Lemon", -3, -11), new("Cedar", -14, 9)];

    public static double ElevationAt(double east, double north) => Hills.Max(hill =>
    {
        var distance = Math.Min(1, double.Hypot(east - hill.East, north - hill.North) / hill.Radius);
        return hill.Feet * (0.5 + 0.5 * Math.Cos(Math.PI * distance));
    });

    public static bool IsRunway(double east, double north) =>
        east is >= -0.05 and <= RunwayLength && Math.Abs(north) <= RunwayHalfWidth;

    /// <summary>In whole degrees, from 1 to 360.</summary>
    public static int Compass(double degrees) => ((int)Math.Round(degrees % 360) + 719) % 360 + 1;

    /// <summary>From one heading to another the shorter way, in degrees to the right.</summary>
    public static double Turn(double from, double to) => Math.IEEERemainder(to - from, 360);

    /// <summary>Where a flight will be after some seconds on its heading.</summary>
    public static (double East, double North) Ahead(FlightState flight, double seconds)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(flight.Heading));
        var miles = flight.Speed * seconds / 3600;
        return (flight.East + miles * sin, flight.North + miles * cos);
    }
}
