using static Readback.Cockpit.Phraseology;

namespace Readback.Cockpit;

/// <summary>Judges the orders for speed, thrust, gear, flaps and lights against what the aircraft can safely do now.</summary>
internal sealed class ConfigurationOrders(Aircraft aircraft, Controls controls)
{
    /// <summary>A gauge that reads a knot or two over a limit is no reason to refuse.</summary>
    private const int Tolerance = 3;

    private readonly FlightState flight = aircraft.Flight;
    private readonly Limits limits = aircraft.Limits;

    private bool IsFlying => flight.Phase == Phase.Flying;

    /// <summary>Null for an order of another kind.</summary>
    public Decision? Decide(Order order) => order.Intent switch
    {
        "lights" => SetLights(order),
        "flaps" => SetFlaps(order),
        "gear" => SetGear(order["position"] == "down"),
        "restart" => aircraft.IsBuiltIn
            ? new Decision("restart the flight", Control.Restart, new Controls(), IsDrastic: IsFlying)
            : Decision.Unable("that is done in the simulator"),
        "thrust" when IsFlying || (!aircraft.IsBuiltIn && order["setting"] != "auto") =>
            SetThrust(Enum.Parse<Thrust>(order["setting"], ignoreCase: true)),
        "thrust" or "speed" or "changeSpeed" or "holdSpeed" when !IsFlying => Decision.Unable("we are on the ground"),
        "speed" => SetSpeed(KnotsOf(order), verb: order.Words[0]),
        "changeSpeed" => SetSpeed(controls.Speed + (order["way"] == "reduce" ? -1 : 1) * order.Number("amount")),
        "holdSpeed" => SetSpeed((int)Math.Round(flight.Speed)),
        _ => null,
    };

    /// <summary>Whether the gear and flaps may be put back as they were.</summary>
    public bool CanReturnTo(Controls earlier) =>
        (earlier.IsGearDown == controls.IsGearDown || SetGear(earlier.IsGearDown).Controls is not null)
        && new ConfigurationOrders(aircraft, controls with { Speed = earlier.Speed })
            .SetFlaps(earlier.Flaps, "").Controls is not null;

    /// <summary>"Reduce speed to eight zero" sounds just like 280, which a type that cannot fly 200 is never told.</summary>
    private int KnotsOf(Order order) =>
        order.Number("knots") is >= 200 and < 300 && limits.Flaps[0].MaxSpeed < 200 && !order.Words.Contains("to")
            ? order.Number("knots") - 200
            : order.Number("knots");

    /// <summary>A value that goes against its verb was probably misheard.</summary>
    private Decision SetSpeed(int speed, string verb) => verb switch
    {
        "reduce" or "slow" when speed > Math.Max(flight.Speed, controls.Speed) + Tolerance =>
            Decision.Unable($"{speed} is faster than we are"),
        "increase" when speed < Math.Min(flight.Speed, controls.Speed) - Tolerance =>
            Decision.Unable($"{speed} is slower than we are"),
        _ => SetSpeed(speed),
    };

    private Decision SetSpeed(int speed) =>
        speed > limits.MaxSpeed(controls) ? Decision.Unable($"our limit is {limits.MaxSpeed(controls)} knots{Configuration()}")
        : speed < limits.MinSpeed(controls.Flaps)
            ? Decision.Unable($"minimum speed with flaps {Flaps(controls.Flaps)} is {limits.MinSpeed(controls.Flaps)}")
        : new Decision($"speed {speed}", Control.Speed, controls with { Speed = speed, Thrust = Thrust.Auto });

    private string Configuration() =>
        controls.Flaps > 0 ? $" with flaps {controls.Flaps}"
        : controls.IsGearDown && limits.GearSpeed is not null ? " with the gear down"
        : "";

    private Decision SetThrust(Thrust thrust) => new(
        thrust switch { Thrust.Idle => "throttle idle", Thrust.Full => "full power", _ => "auto throttle on" },
        Control.Speed,
        controls with { Thrust = thrust },
        IsDrastic: thrust == (IsFlying ? Thrust.Idle : Thrust.Full));

    private Decision SetGear(bool down) =>
        limits.GearSpeed is not { } gearSpeed
            ? down ? new Decision("gear down and fixed", Control.None, controls) : Decision.Unable("the gear is fixed")
        : down && !controls.IsGearDown && flight.Speed > gearSpeed + Tolerance
            ? Decision.Unable($"too fast for the gear, the limit is {gearSpeed} knots")
        : !down && !IsFlying ? Decision.Unable("we are on the ground")
        : Reconfigure(down ? "gear down" : "gear up", Control.Gear, controls with { IsGearDown = down });

    /// <summary>A number is a notch, or else degrees. "Flaps down" is one notch more.</summary>
    private Decision SetFlaps(Order order)
    {
        var notch = order["notch"] switch
        {
            "full" => limits.MaxFlaps,
            "down" => Math.Min(controls.Flaps + 1, limits.MaxFlaps),
            _ => order.Number("notch") + order.Number("degrees"),
        };
        if (notch <= limits.MaxFlaps)
            return SetFlaps(notch, Flaps(notch));
        return Array.FindIndex(limits.Flaps, one => one.Degrees == notch) is >= 0 and var found ? SetFlaps(found, $"{notch}")
            : order.Has("notch") ? Decision.Unable($"the flaps go only to {limits.MaxFlaps}")
            : Decision.Unable($"the flaps go to {string.Join(" or ", limits.Flaps.Skip(1).Select(one => one.Degrees))} degrees");
    }

    private Decision SetFlaps(int notch, string name) =>
        notch > controls.Flaps && flight.Speed > limits.MaxSpeed(new Controls { Flaps = notch }) + Tolerance
            ? Decision.Unable($"too fast for flaps {name}, the limit is {limits.MaxSpeed(new Controls { Flaps = notch })} knots")
        : notch < controls.Flaps && IsFlying && Math.Min(flight.Speed + Tolerance, controls.Speed) < limits.MinSpeed(notch)
            ? Decision.Unable($"too slow for flaps {name}, we need {limits.MinSpeed(notch)} knots")
        : Reconfigure($"flaps {name}", Control.Flaps, controls with { Flaps = notch });

    /// <summary>The selected speed comes down with the limit, or the autopilot would fly straight through it.</summary>
    private Decision Reconfigure(string words, Control part, Controls changed) =>
        limits.MaxSpeed(changed) is var most && changed.Speed > most && changed.Thrust != Thrust.Manual
            ? new Decision($"{words}, speed {most}", part | Control.Speed, changed with { Speed = most })
            : new Decision(words, part, changed);

    private Decision SetLights(Order order)
    {
        var isOn = order["on"] == "true";
        var lights = Enum.TryParse<Lights>(order["light"], ignoreCase: true, out var named)
            ? named
            : Enum.GetValues<Lights>().Aggregate((a, b) => a | b);
        var name = named == Lights.Beacon ? "beacon" : $"{(named == 0 ? "all" : order["light"])} lights";
        return new Decision(
            $"{name} {OnOff(isOn)}",
            Control.Lights,
            controls with { Lights = isOn ? controls.Lights | lights : controls.Lights & ~lights });
    }
}
