namespace Readback.Cockpit;

/// <summary>What can be read from FlightGear, as <c>instruments</c> in an aircraft file names it.</summary>
internal enum Instrument
{
    Seconds,
    Latitude,
    Longitude,
    Altitude,
    Height,
    Heading,
    Track,
    Pitch,
    Bank,
    YawRate,
    Speed,
    GroundSpeed,
    VerticalSpeedFps,
    Fuel,
    GearTravel,
    FlapsTravel,
    OnGround,
    Crashed,
    Autopilot,
    Autothrottle,
    Ident,
    NavInRange,
    NavIsLocalizer,
    LocalizerCourse,
    LocalizerErrorMeters,
    GlideSlopeInRange,
    GlideSlopeNeedle,
}

/// <summary>What can be set in FlightGear, as <c>controls</c> in an aircraft file names it.</summary>
internal enum Lever
{
    Heading,
    Altitude,
    Speed,
    HoldHeading,
    HoldAltitude,
    Climb,
    Approach,
    AutopilotOff,
    AutothrottleOn,
    AutothrottleOff,
    Throttle,
    Rudder,
    Brakes,
    ParkingBrake,
    Gear,
    Flaps,
    LandingLights,
    TaxiLights,
    StrobeLights,
    NavigationLights,
    Beacon,
    Frequency,
    Squawk,
    Ident,
    Altimeter,
}

/// <summary>The property that an instrument reads.</summary>
internal sealed record Source(string Property, bool IsNegated);

/// <summary>What a lever does to one property.</summary>
internal abstract record Assignment(string Property)
{
    public sealed record Constant(string Property, string Text) : Assignment(Property);

    /// <summary>The lever's own value, times a factor.</summary>
    public sealed record Scaled(string Property, double Factor) : Assignment(Property);

    /// <summary>The present value of another property.</summary>
    public sealed record Copy(string Property, string From) : Assignment(Property);
}

/// <summary>A type's limits, and where FlightGear keeps its state. It lacks any instrument or lever that is not listed.</summary>
internal sealed record AircraftType(
    string Name,
    Limits Limits,
    IReadOnlyDictionary<Instrument, Source> Instruments,
    IReadOnlyDictionary<Lever, Assignment[]> Levers)
{
    public static AircraftType Jet { get; } = AircraftFile.Load("jet");

    /// <summary>The type that goes with FlightGear's <c>/sim/aircraft</c>, or else its standard properties.</summary>
    public static AircraftType For(string model) =>
        model.StartsWith("c172p", StringComparison.Ordinal) ? AircraftFile.Load("c172p")
        : model == "Citation-II" ? AircraftFile.Load("citation")
        : Jet;
}
