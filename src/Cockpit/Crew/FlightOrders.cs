using System.Globalization;
using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>Judges each order that moves a control against what the aircraft can safely do now.</summary>
internal sealed class FlightOrders(Controls controls, FlightState flight)
{
    /// <summary>A gauge that reads a knot or two over a limit is no reason to refuse.</summary>
    private const int Tolerance = 3;
    private const int DrasticAltitudeChange = 15_000;
    private const int DrasticallyLow = 1000;

    public Decision Decide(Order order) => order.Intent switch
    {
        "lights" => SetLights(order),
        "frequency" => Tune(order),
        "squawk" => Squawk(order["code"]),
        "flaps" => SetFlaps(order.Digits("setting")),
        "gear" => SetGear(order["position"] == "down"),
        _ when flight.Phase != Phase.Flying => Decision.Unable("we are on the ground"),
        "heading" => Turn(order.Number, order["turn"]),
        "altitude" => Climb(order),
        "speed" => SetSpeed(order.Number),
        "thrust" => SetThrust(Enum.Parse<Thrust>(order["setting"], ignoreCase: true)),
        "autopilot" => SetAutopilot(order["on"] == "true"),
        "holdHeading" => Turn(int.Parse(Heading(flight.Heading), CultureInfo.InvariantCulture), ""),
        "holdAltitude" => LevelOff(),
        "approach" => new Decision("cleared approach, runway 09", controls with { IsApproaching = true, IsAutopilotOn = true }),
        "goAround" => GoAround(),
        _ => throw new ArgumentException($"The grammar's intent '{order.Intent}' has no handler.", nameof(order)),
    };

    /// <summary>Whether the gear and flaps may be put back as they were.</summary>
    public bool CanReturnTo(Controls earlier) =>
        SetGear(earlier.IsGearDown).Controls is not null
        && new FlightOrders(controls with { Speed = earlier.Speed }, flight).SetFlaps(earlier.Flaps).Controls is not null;

    private Decision Turn(int heading, string way) => heading > 360
        ? Decision.Unable($"there is no heading {heading}")
        : new Decision(
            $"{way} heading {Heading(heading)}".TrimStart(),
            controls with
            {
                Heading = heading == 0 ? 360 : heading,
                Turn = way switch { "left" => -1, "right" => 1, _ => 0 },
                IsApproaching = false,
            });

    private Decision Climb(Order order)
    {
        var (altitude, way) = (order.Number, order["way"]);
        var target = order.Text.Contains("flight level", StringComparison.Ordinal)
            ? $"flight level {altitude / 100}"
            : Feet(altitude);
        if (altitude > Limits.Ceiling)
            return Decision.Unable($"{target} is above our ceiling");
        if (altitude < Limits.MinSelectedAltitude)
            return Decision.Unable($"{target} is too low");

        // A descent to a level that is above us is refused, unless it only stops a climb short; and the same for a climb.
        var isContrary = way == "climb"
            ? altitude < Math.Min(flight.Altitude, controls.Altitude) - 100
            : altitude > Math.Max(flight.Altitude, controls.Altitude) + 100;
        return way.Length > 0 && isContrary
            ? Decision.Unable($"{target} is {(way == "climb" ? "below" : "above")} us")
            : new Decision(
                $"{(way.Length > 0 ? way : "maintain")} {target}",
                controls with { Altitude = altitude, IsApproaching = false },
                IsDrastic: Math.Abs(altitude - flight.Altitude) > DrasticAltitudeChange
                    || altitude < flight.GroundElevation + DrasticallyLow);
    }

    private Decision LevelOff()
    {
        var altitude = 100 * (int)Math.Round(flight.Altitude / 100);
        return new Decision($"level at {Feet(altitude)}", controls with { Altitude = altitude, IsApproaching = false });
    }

    private Decision SetSpeed(int speed) =>
        speed > Limits.MaxSpeed(controls) ? Decision.Unable($"our limit is {Limits.MaxSpeed(controls)} knots{Configuration()}")
        : speed < Limits.MinSpeed(controls.Flaps)
            ? Decision.Unable($"minimum speed with flaps {Flaps(controls.Flaps)} is {Limits.MinSpeed(controls.Flaps)}")
        : new Decision($"speed {speed}", controls with { Speed = speed, Thrust = Thrust.Auto });

    private string Configuration() =>
        controls.Flaps > 0 ? $" with flaps {controls.Flaps}" : controls.IsGearDown ? " with the gear down" : "";

    private Decision SetGear(bool down) =>
        down && !controls.IsGearDown && flight.Speed > Limits.GearSpeed + Tolerance
            ? Decision.Unable($"too fast for the gear, the limit is {Limits.GearSpeed} knots")
        : !down && flight.Phase != Phase.Flying ? Decision.Unable("we are on the ground")
        : Reconfigure(down ? "gear down" : "gear up", controls with { IsGearDown = down });

    private Decision SetFlaps(int flaps) =>
        flaps > Limits.MaxFlaps ? Decision.Unable($"the flaps go only to {Limits.MaxFlaps}")
        : flaps > controls.Flaps && flight.Speed > Limits.FlapSpeed(flaps) + Tolerance
            ? Decision.Unable($"too fast for flaps {flaps}, the limit is {Limits.FlapSpeed(flaps)} knots")
        : flaps < controls.Flaps && flight.Phase == Phase.Flying
            && Math.Min(flight.Speed + Tolerance, controls.Speed) < Limits.MinSpeed(flaps)
            ? Decision.Unable($"too slow for flaps {Flaps(flaps)}, we need {Limits.MinSpeed(flaps)} knots")
        : Reconfigure($"flaps {Flaps(flaps)}", controls with { Flaps = flaps });

    /// <summary>The selected speed comes down with the limit, or the autopilot would fly straight through it.</summary>
    private static Decision Reconfigure(string words, Controls changed) => changed.Speed > Limits.MaxSpeed(changed)
        ? new Decision($"{words}, speed {Limits.MaxSpeed(changed)}", changed with { Speed = Limits.MaxSpeed(changed) })
        : new Decision(words, changed);

    private Decision SetThrust(Thrust thrust) => new(
        thrust switch { Thrust.Idle => "throttle idle", Thrust.Full => "full power", _ => "auto throttle on" },
        controls with { Thrust = thrust },
        IsDrastic: thrust == Thrust.Idle);

    private Decision SetAutopilot(bool on) => new($"autopilot {OnOff(on)}", controls with { IsAutopilotOn = on }, IsDrastic: !on);

    private Decision GoAround()
    {
        var altitude = Math.Max(3000, 1000 * (int)Math.Ceiling(flight.Altitude / 1000));
        var heading = int.Parse(Heading(flight.Heading), CultureInfo.InvariantCulture);
        return new Decision(
            $"going around, climb {Feet(altitude)}",
            controls with
            {
                Altitude = altitude,
                Heading = heading,
                Turn = 0,
                IsApproaching = false,
                IsAutopilotOn = true,
                Thrust = Thrust.Auto,
            });
    }

    private Decision SetLights(Order order)
    {
        var isOn = order["on"] == "true";
        var lights = Enum.TryParse<Lights>(order["light"], ignoreCase: true, out var named)
            ? named
            : Enum.GetValues<Lights>().Aggregate((a, b) => a | b);
        var name = named == Lights.Beacon ? "beacon" : $"{(named == 0 ? "all" : order["light"])} lights";
        return new Decision(
            $"{name} {OnOff(isOn)}", controls with { Lights = isOn ? controls.Lights | lights : controls.Lights & ~lights });
    }

    private Decision Tune(Order order)
    {
        var megahertz = decimal.Parse($"{order["megahertz"]}.{order["fraction"]}", CultureInfo.InvariantCulture);
        return megahertz is < 118 or >= 137
            ? Decision.Unable($"{Frequency(megahertz)} is outside the air band")
            : new Decision(
                $"{(order["station"] is { Length: > 0 } station ? station : "frequency")} {Frequency(megahertz)}",
                controls with { Frequency = megahertz });
    }

    /// <summary>7500, 7600 and 7700 declare a hijacking, a radio failure and an emergency.</summary>
    private Decision Squawk(string code) => code.AsSpan().ContainsAny('8', '9')
        ? Decision.Unable("a squawk has only the digits 0 to 7")
        : new Decision($"squawk {code}", controls with { Squawk = code }, IsDrastic: code is "7500" or "7600" or "7700");
}
