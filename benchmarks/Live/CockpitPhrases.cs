namespace Readback.Benchmarks;

/// <summary>Makes up varied cockpit commands.</summary>
internal sealed class CockpitPhrases(Random random)
{
    public string Next() => random.Next(12) switch
    {
        0 or 1 =>
            $"{Any("heading", "turn left heading", "turn right heading", "fly heading")} "
            + Digits($"{5 * random.Next(1, 73):000}"),
        2 => $"{Any("climb and maintain", "descend and maintain", "climb to", "descend to")} "
            + $"{Digits($"{random.Next(2, 10)}")} thousand{Any("", "", " five hundred", " feet")}",
        3 => $"{Any("climb", "descend")} flight level {Digits($"{10 * random.Next(4, 36)}")}",
        4 => $"{Any("speed", "reduce speed", "increase speed to")} {Digits($"{10 * random.Next(12, 31)}")}{Any("", " knots")}",
        5 => Any("gear down", "gear up", "flaps up", "flaps one", "flaps two", "flaps three", "flaps full"),
        6 => $"{Any("landing lights", "taxi lights", "strobe lights", "nav lights", "beacon")} {Any("on", "off")}",
        7 => $"{Any("contact tower", "frequency", "contact ground")} {Digits($"{random.Next(118, 137)}")} "
            + $"{Any("decimal", "point")} {Digits($"{random.Next(1, 10)}{Any("", "5")}")}",
        8 => $"squawk {Digits(Convert.ToString(random.Next(512, 4096), 8))}",
        9 => Any("say altitude", "say heading", "say airspeed", "fuel remaining", "say position"),
        10 => Any(
            "autopilot on", "autopilot off", "altitude hold", "heading hold", "cleared approach", "go around", "throttle idle"),
        _ => Any("landing checklist", "approach checklist", "say again", "cancel", "confirm", "checked"),
    };

    private string Any(params string[] choices) => random.Pick(choices);

    private string Digits(string digits) =>
        string.Join(' ', digits.Select(digit => digit == '9' ? Any("nine", "niner") : NumberWords.Small[digit - '0']));
}
