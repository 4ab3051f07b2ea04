namespace Readback.Cockpit;

/// <summary>Where a flight has got to.</summary>
internal enum Phase
{
    Flying,

    /// <summary>On the ground, before a flight as well as after.</summary>
    Landed,
    Crashed,
}

/// <summary>What the aircraft is doing, in degrees, feet, knots and pounds.</summary>
internal sealed record FlightState
{
    /// <summary>In nautical miles from the runway's threshold, or in an outside simulator from a point nearby.</summary>
    public double East { get; init; } = -3;

    /// <inheritdoc cref="East"/>
    public double North { get; init; }

    public double Altitude { get; init; } = 5000;

    public double GroundElevation { get; init; }

    public double Heading { get; init; } = 90;

    /// <summary>The true track less the heading: wind, magnetic variation and any error of the compass.</summary>
    public double Drift { get; init; }

    public double Speed { get; init; } = 200;

    /// <summary>In feet a minute.</summary>
    public double VerticalSpeed { get; init; }

    public double Pitch { get; init; } = 2;

    public double Bank { get; init; }

    public double Fuel { get; init; } = 2400;

    /// <summary>From 0, up, to 1, down and locked.</summary>
    public double GearTravel { get; init; }

    /// <summary>From 0 to <see cref="Limits.MaxFlaps"/>.</summary>
    public double FlapsTravel { get; init; }

    public Phase Phase { get; init; }

    public double Height => Altitude - GroundElevation;

    /// <summary>The heading that makes good a true track.</summary>
    public int HeadingFor(double track) => World.Compass(track - Drift);
}
