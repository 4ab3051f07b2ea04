using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>Judges the orders that say where to fly.</summary>
internal sealed class NavigationOrders(Aircraft aircraft, Controls controls)
{
    private const int DrasticAltitudeChange = 15_000;
    private const int DrasticallyLow = 1000;
    private const int CircuitHeight = 1500;
    private const int MissedApproachAltitude = 3000;
    private const int LevelFeet = 100;

    /// <summary>A turn by so many degrees counts from the selected heading, unless that is further off than this.</summary>
    private const int NearHeadingDegrees = 45;

    private readonly FlightState flight = aircraft.Flight;

    private int PresentHeading => World.Compass(flight.Heading);

    private int PresentAltitude => 100 * (int)Math.Round(flight.Altitude / 100);

    /// <summary>Null for an order of another kind.</summary>
    public Decision? Decide(Order order)
    {
        var decision = order.Intent switch
        {
            "heading" => Turn(order.Number("heading"), order["side"]),
            "turn" => TurnBy(order.Number("amount"), order["side"]),
            "holdHeading" => Turn(PresentHeading, ""),
            "direct" => Direct(order["fix"], order["side"]),
            "altitude" => Climb(order),
            "holdAltitude" => InFlight(Level($"level at {Feet(PresentAltitude)}", PresentAltitude)),
            "rate" => SetRate(order.Total, order["way"], $"{Feet(order.Total)} feet per minute"),
            "expedite" => SetRate(aircraft.Limits.ExpediteRate, order["way"], "expediting"),
            "autopilot" => SetAutopilot(order["on"] == "true"),
            "approach" => InFlight(Approach(order)),
            "goAround" => InFlight(GoAround()),
            "takeOff" => TakeOff(),
            _ => null,
        };

        // A departure is set up on the ground, but the built-in jet has none.
        return decision is not null && aircraft.IsBuiltIn ? InFlight(decision) : decision;
    }

    /// <summary>
    /// Engages an armed autopilot for an order that needs it. The axis that was not named stays as it is flown.
    /// </summary>
    public Decision? EngageFor(Control moved)
    {
        const Control Axes = Control.Heading | Control.Altitude;
        if (!aircraft.IsAutopilotArmed || controls.IsAutopilotOn || flight.Phase != Phase.Flying
            || (moved & Axes) == 0 || moved.HasFlag(Control.Autopilot))
            return null;
        var present = new Controls { Heading = PresentHeading, Altitude = PresentAltitude, IsAutopilotOn = true };
        return new Decision("autopilot on", Axes | Control.Autopilot, controls.With(Axes & ~moved | Control.Autopilot, present));
    }

    private static int SignOf(string side) => side switch { "left" => -1, "right" => 1, _ => 0 };

    private Decision InFlight(Decision decision) =>
        flight.Phase == Phase.Flying ? decision : Decision.Unable("we are on the ground");

    private Decision Steer(string words, int heading, int turn, string? fix = null) => new(
        words.TrimStart(),
        Control.Heading | Control.Approach,
        controls with { Heading = heading, Turn = turn, Direct = fix, IsApproaching = false });

    private Decision Turn(int heading, string side) => heading > 360
        ? Decision.Unable($"there is no heading {heading}")
        : Steer($"{side} heading {Heading(heading)}", World.Compass(heading), SignOf(side));

    private Decision TurnBy(int degrees, string side)
    {
        if (degrees is 0 or > 180)
            return Decision.Unable("a turn is of 1 to 180 degrees");
        var isOnSelected = controls is { IsAutopilotOn: true, IsApproaching: false }
            && Math.Abs(World.Turn(flight.Heading, controls.Heading)) <= NearHeadingDegrees;
        var heading = World.Compass((isOnSelected ? controls.Heading : flight.Heading) + SignOf(side) * degrees);
        return Steer($"{side} {degrees} degrees, heading {Heading(heading)}", heading, degrees > 90 ? SignOf(side) : 0);
    }

    private Decision Direct(string name, string side) => aircraft.Fixes.FirstOrDefault(fix => fix.Name == name) is { } fix
        ? Steer($"{side} direct {name}", flight.HeadingFor(fix.BearingFrom(flight)), SignOf(side), name)
        : Decision.Unable($"{name} is out of range");

    private Decision Level(string words, int altitude, int? rate = null) => new(
        words, Control.Altitude | Control.Approach, controls with { Altitude = altitude, Rate = rate, IsApproaching = false });

    private Decision Climb(Order order)
    {
        var (altitude, way) = (order.Total, order["way"]);
        var target = order.Has("level") ? $"flight level {altitude / 100}" : Feet(altitude);
        if (altitude > aircraft.Limits.Ceiling)
            return Decision.Unable($"{target} is above our ceiling");
        if (altitude < Limits.MinSelectedAltitude)
            return Decision.Unable($"{target} is too low");

        // A descent to a level that is above us is refused, unless it only stops a climb short; and the same for a climb.
        if (way == "climb" && altitude < Math.Min(flight.Altitude, controls.Altitude) - LevelFeet)
            return Decision.Unable($"{target} is below us");
        if (way == "descend" && altitude > Math.Max(flight.Altitude, controls.Altitude) + LevelFeet)
            return Decision.Unable($"{target} is above us");

        var words = $"{(way.Length > 0 ? way : "maintain")} {target}";
        var level = order.Has("expedite")
            ? Level($"{words}, expediting", altitude, aircraft.Limits.ExpediteRate)
            : Level(words, altitude);
        return level with
        {
            IsDrastic = Math.Abs(altitude - flight.Altitude) > DrasticAltitudeChange
                || altitude < flight.GroundElevation + DrasticallyLow,
        };
    }

    /// <summary>A rate is flown only toward a selected altitude, so that a descent always has an end.</summary>
    private Decision SetRate(int rate, string way, string words)
    {
        var toGo = controls.Altitude - flight.Altitude;
        return controls.IsApproaching ? Decision.Unable("we are on the approach")
            : rate == 0 || rate > aircraft.Limits.ExpediteRate
                ? Decision.Unable($"our rate is from 1 hundred to {Feet(aircraft.Limits.ExpediteRate)} feet per minute")
            : Math.Abs(toGo) < LevelFeet || way == (toGo > 0 ? "descend" : "climb")
                ? Decision.Unable($"we have no altitude to {(way.Length > 0 ? way : "go")} to")
            : new Decision(words, Control.Altitude, controls with { Rate = rate });
    }

    private Decision SetAutopilot(bool on)
    {
        var decision = new Decision($"autopilot {OnOff(on)}", Control.Autopilot, controls with { IsAutopilotOn = on }, !on);
        return on ? InFlight(decision) : decision;
    }

    private Decision Approach(Order order)
    {
        var runway = order.Has("runway") ? order.Number("runway") : aircraft.IsBuiltIn ? World.RunwayHeading / 10 : (int?)null;
        if (aircraft.IsBuiltIn && 10 * runway != World.RunwayHeading)
            return Decision.Unable($"the runway is {World.RunwayHeading / 10:00}");
        if (!aircraft.CanApproach)
            return Decision.Unable("no localizer is tuned");
        return new Decision(
            $"cleared {(order.Has("land") ? "to land" : "approach")}{(runway is null ? "" : $", runway {runway:00}")}",
            Control.Approach | Control.Autopilot,
            controls with { IsApproaching = true, IsAutopilotOn = true });
    }

    private Decision GoAround()
    {
        var altitude = Math.Max(
            MissedApproachAltitude, 1000 * (int)Math.Ceiling((flight.GroundElevation + CircuitHeight) / 1000));
        altitude = Math.Max(altitude, 1000 * (int)Math.Ceiling(flight.Altitude / 1000));
        return new Decision(
            $"going around, climb {Feet(altitude)}",
            Control.Heading | Control.Altitude | Control.Speed | Control.Approach | Control.Autopilot,
            controls with
            {
                Altitude = altitude,
                Rate = null,
                Heading = PresentHeading,
                Turn = 0,
                Direct = null,
                IsApproaching = false,
                IsAutopilotOn = true,
                Thrust = aircraft.IsBuiltIn ? Thrust.Auto : Thrust.Full,
            });
    }

    /// <summary>Without a clearance to a safe altitude, it climbs to that of a circuit.</summary>
    private Decision TakeOff()
    {
        if (flight.Phase != Phase.Landed)
            return Decision.Unable("we are not on a runway");
        var altitude = controls.Altitude < flight.Altitude + DrasticallyLow ? PresentAltitude + CircuitHeight : controls.Altitude;
        return new Decision(
            altitude == controls.Altitude ? "cleared for takeoff" : $"cleared for takeoff, climb {Feet(altitude)}",
            Control.TakeOff | Control.Speed | Control.Altitude,
            controls with { IsTakingOff = true, Thrust = Thrust.Full, Altitude = altitude });
    }
}
