namespace Readback.Cockpit;

/// <summary>What moves the throttle.</summary>
internal enum Thrust
{
    Auto,
    Idle,
    Full,

    /// <summary>The pilot's own hand, in an outside simulator.</summary>
    Manual,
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

/// <summary>The parts of <see cref="Controls"/> that an order can move.</summary>
[Flags]
internal enum Control
{
    None = 0,
    Heading = 1 << 0,
    Altitude = 1 << 1,
    Speed = 1 << 2,
    Autopilot = 1 << 3,
    Approach = 1 << 4,
    TakeOff = 1 << 5,
    Gear = 1 << 6,
    Flaps = 1 << 7,
    Lights = 1 << 8,
    Frequency = 1 << 9,
    Squawk = 1 << 10,
    Ident = 1 << 11,
    Altimeter = 1 << 12,

    /// <summary>The whole flight.</summary>
    Restart = 1 << 13,
}

/// <summary>What the crew has selected. Headings are in degrees, altitudes in feet and speeds in knots.</summary>
internal sealed record Controls
{
    public int Heading { get; init; } = 90;

    /// <summary>-1 to turn left to the heading, 1 to turn right, and 0 for the shorter way.</summary>
    public int Turn { get; init; }

    /// <summary>The name of a fix that the heading is kept pointing at.</summary>
    public string? Direct { get; init; }

    public int Altitude { get; init; } = 5000;

    /// <summary>How fast to climb or descend to the altitude, in feet a minute; null for the usual.</summary>
    public int? Rate { get; init; }

    public int Speed { get; init; } = 200;

    public int Flaps { get; init; }

    public bool IsGearDown { get; init; }

    public bool IsAutopilotOn { get; init; } = true;

    /// <summary>Whether the autopilot flies to the runway and lands, instead of holding the heading and altitude.</summary>
    public bool IsApproaching { get; init; }

    /// <summary>From the start of the take-off roll until it is high enough to turn.</summary>
    public bool IsTakingOff { get; init; }

    public Thrust Thrust { get; init; }

    public Lights Lights { get; init; } = Lights.Strobe | Lights.Navigation | Lights.Beacon;

    /// <summary>In megahertz.</summary>
    public decimal Frequency { get; init; } = 124.35m;

    public string Squawk { get; init; } = "1200";

    public bool IsIdenting { get; init; }

    /// <summary>In inches of mercury.</summary>
    public decimal Altimeter { get; init; } = 29.92m;

    /// <summary>These controls, with some parts as they are in others.</summary>
    public Controls With(Control parts, Controls other)
    {
        return new Controls
        {
            Heading = From(Control.Heading).Heading,
            Turn = From(Control.Heading).Turn,
            Direct = From(Control.Heading).Direct,
            Altitude = From(Control.Altitude).Altitude,
            Rate = From(Control.Altitude).Rate,
            Speed = From(Control.Speed).Speed,
            Thrust = From(Control.Speed).Thrust,
            IsAutopilotOn = From(Control.Autopilot).IsAutopilotOn,
            IsApproaching = From(Control.Approach).IsApproaching,
            IsTakingOff = From(Control.TakeOff).IsTakingOff,
            IsGearDown = From(Control.Gear).IsGearDown,
            Flaps = From(Control.Flaps).Flaps,
            Lights = From(Control.Lights).Lights,
            Frequency = From(Control.Frequency).Frequency,
            Squawk = From(Control.Squawk).Squawk,
            IsIdenting = From(Control.Ident).IsIdenting,
            Altimeter = From(Control.Altimeter).Altimeter,
        };

        Controls From(Control part) => parts.HasFlag(part) ? other : this;
    }
}
