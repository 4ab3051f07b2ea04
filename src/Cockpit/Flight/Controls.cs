namespace Readback.Cockpit;

/// <summary>What moves the throttle.</summary>
internal enum Thrust
{
    Auto,
    Idle,
    Full,
}

/// <summary>The outside lights.</summary>
[Flags]
internal enum Lights
{
    Landing = 1,
    Taxi = 2,
    Strobe = 4,
    Navigation = 8,
    Beacon = 16,
}

/// <summary>What the crew has selected. Headings are in degrees, altitudes in feet and speeds in knots.</summary>
internal sealed record Controls
{
    public int Heading { get; init; } = 90;

    /// <summary>-1 to turn left to the heading, 1 to turn right, and 0 for the shorter way.</summary>
    public int Turn { get; init; }

    public int Altitude { get; init; } = 5000;

    public int Speed { get; init; } = 200;

    public int Flaps { get; init; }

    public bool IsGearDown { get; init; }

    public bool IsAutopilotOn { get; init; } = true;

    /// <summary>Whether the autopilot flies to the runway and lands, instead of holding the heading and altitude.</summary>
    public bool IsApproaching { get; init; }

    public Thrust Thrust { get; init; }

    public Lights Lights { get; init; } = Lights.Strobe | Lights.Navigation | Lights.Beacon;

    /// <summary>In megahertz.</summary>
    public decimal Frequency { get; init; } = 124.35m;

    public string Squawk { get; init; } = "1200";
}
