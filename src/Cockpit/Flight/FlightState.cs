namespace Readback.Cockpit;

/// <summary>Where a flight has got to.</summary>
internal enum Phase
{
    Flying,
    Landed,
    Crashed,
}

/// <summary>What the aircraft is doing, in degrees, feet, knots and pounds.</summary>
internal sealed record FlightState
{
    /// <summary>In nautical miles from the runway's threshold.</summary>
    public double East { get; init; } = -3;

    /// <inheritdoc cref="East"/>
    public double North { get; init; }

    public double Altitude { get; init; } = 5000;

    public double GroundElevation { get; init; }

    public double Heading { get; init; } = 90;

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
}
