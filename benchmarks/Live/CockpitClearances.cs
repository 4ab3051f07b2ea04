using Readback.Cockpit;

namespace Readback.Benchmarks;

/// <summary>Something said to the cockpit at the start of its flight, and what that should do to its controls.</summary>
internal sealed record SpokenClearance(string Text, Func<Controls, Controls> Effect);

/// <summary>Makes up varied transmissions. What each means is worked out here, with no help from the cockpit's grammar.</summary>
internal sealed class CockpitClearances(Random random)
{
    private const string Ours = "readback one two three";

    private static readonly string[] Tens =
        ["", "ten", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

    /// <summary>One to three instructions; half with our call sign, and some with a greeting or a correction.</summary>
    public SpokenClearance Next()
    {
        var (text, effect) = Instructions();
        return new SpokenClearance(
            random.Next(10) switch
            {
                < 3 => $"{Ours}, {text}",
                3 => $"{Ours}, {Any("good morning", "good evening", "radar contact")}, {text}",
                4 => Any($"{text}, {Ours}", $"{Ours}, {text}, good day"),
                _ => text,
            },
            effect);
    }

    /// <summary>
    /// For an operator that the grammar knows or does not know, for a flight much like ours, or for a registration.
    /// </summary>
    public SpokenClearance ForAnother()
    {
        var sign = random.Next(4) switch
        {
            0 => $"{Any("speedbird", "united", "lufthansa", "delta")} {Digits(Any("123", $"{random.Next(10, 2000)}"))}",
            1 => $"{Any("cactus", "finnair", "redwood", "cathay", "sky west")} {Digits(Any("123", $"{random.Next(10, 2000)}"))}",
            2 => $"readback {Digits(Any("124", "132", "223", "153", "1234", "23"))}",
            _ => $"november {Digits($"{random.Next(100, 1000)}")} {Any("alpha bravo", "kilo tango", "sierra papa")}",
        };
        var text = Instructions().Text;
        return new SpokenClearance(random.Chance(0.75) ? $"{sign}, {text}" : $"{text}, {sign}", controls => controls);
    }

    /// <summary>Meant for us, but cut short or with a value that is none.</summary>
    public SpokenClearance Garbled() => new(
        Any($"{Ours}, ", "")
        + Any("turn left heading ", "climb and maintain ", "reduce speed to ", "descend flight level ", "contact tower ")
        + Any("", "one", "banana", "whatever you like", "the usual"),
        controls => controls);

    private static string Group(int number) => number switch
    {
        >= 100 => $"{Group(number / 100)} {(number % 100 == 0 ? "hundred" : number % 100 < 10 ? "oh " : "")}{Rest(number % 100)}",
        >= 20 => $"{Tens[number / 10]} {Rest(number % 10)}".TrimEnd(),
        _ => NumberWords.Small[number],
    };

    private static string Rest(int number) => number == 0 ? "" : Group(number);

    private SpokenClearance Instructions()
    {
        Func<SpokenClearance>[] kinds = [Lateral, Vertical, Speed, Radio, Transponder, Altimeter, Configuration];
        double[] weights = [3, 3, 2, 1.5, 1, 1, 1.5];
        var count = random.Pick([1, 1, 1, 2, 2, 3]);
        SpokenClearance[] parts =
        [
            .. Enumerable.Range(0, kinds.Length).OrderBy(i => -Math.Log(random.NextDouble()) / weights[i]).Take(count).Order()
                .Where((kind, place) => place == 0 || kinds[kind] != Configuration).Select(kind => kinds[kind]()),
        ];
        return new SpokenClearance(
            string.Join(Any(", ", " "), parts.Select(part => part.Text)),
            controls => parts.Aggregate(controls, (so, part) => part.Effect(so)));
    }

    private SpokenClearance Lateral()
    {
        var (side, sign) = random.Pick([("left", -1), ("right", 1)]);
        var (heading, by, fix) = (5 * random.Next(1, 73), 5 * random.Next(2, 10), random.Pick(World.Fixes).Name);
        var said = heading >= 100 && random.Chance(0.25) ? Group(heading) : Digits($"{heading:000}");
        var corrected = random.Chance(0.15)
            ? $"{Digits($"{10 * random.Next(1, 37):000}")}, correction, {Any("", "heading ")}" : "";
        return random.Next(10) switch
        {
            < 4 => new($"turn {side} heading {corrected}{said}", c => c with { Heading = heading, Turn = sign }),
            < 7 => new(
                $"{Any("fly heading", "heading")} {corrected}{said}{Any("", "", " degrees")}", c => c with { Heading = heading }),
            7 => new($"turn {side} {Any(Group(by), Digits($"{by}"))} degrees", c => c with { Heading = 90 + sign * by }),
            8 => new($"turn {Group(by)} degrees {side}", c => c with { Heading = 90 + sign * by }),
            _ => new($"{Any("proceed direct", "cleared direct", "direct to")} {fix}", c => c with { Direct = fix }),
        };
    }

    private SpokenClearance Vertical()
    {
        var feet = 500 * random.Pick([4, 5, 6, 7, 8, 9, 12, 13, 14, 16, 17, 18, 20, 22, 24, 26, 28, 30, 34, 36]);
        var verb = feet > 5000 ? "climb" : "descend";
        var level = feet >= 6000 && feet % 1000 == 0 && random.Chance(0.4) ? $"flight level {Digits($"{feet / 100}")}"
            : feet % 1000 > 0 && random.Chance(0.25) ? $"{Group(feet / 100)} hundred"
            : $"{Any(Digits($"{feet / 1000}"), Group(feet / 1000))} thousand"
                + $"{(feet % 1000 > 0 ? " five hundred" : "")}{Any("", "", " feet")}";
        var corrected = !level.StartsWith('f') && random.Chance(0.1) ? "seven thousand, correction, " : "";
        var text = $"{verb}{Any("", " to", " and maintain", " and maintain")} {corrected}{level}";
        return random.Next(8) switch
        {
            0 => new(
                $"{text}, expedite{Any("", feet > 5000 ? " climb" : " descent")}", c => c with { Altitude = feet, Rate = 4000 }),
            1 => new($"{text} at one thousand five hundred feet per minute", c => c with { Altitude = feet, Rate = 1500 }),
            _ => new(text, c => c with { Altitude = feet }),
        };
    }

    private SpokenClearance Speed()
    {
        var knots = 10 * random.Pick([15, 16, 17, 18, 19, 21, 22, 23, 25, 28]);
        var verb = knots < 200 ? "reduce" : "increase";
        var said = Any(Digits($"{knots}"), Digits($"{knots}"), Group(knots));
        return new(
            Any($"speed {said}", $"{verb} speed to {said}{Any("", " knots")}", $"maintain {said} knots"),
            c => c with { Speed = knots });
    }

    private SpokenClearance Radio()
    {
        var (whole, fraction) = (random.Next(118, 137), $"{random.Next(1, 10)}{Any("", "", "5", "25")}");
        return new(
            $"contact {Any("tower", "approach", "departure", "ground", "center", "boston center", "london control")} "
            + $"{Any(Digits($"{whole}"), Digits($"{whole}"), Group(whole))} {Any("decimal", "point")} {Digits(fraction)}",
            c => c with { Frequency = decimal.Parse($"{whole}.{fraction}", provider: null) });
    }

    private SpokenClearance Transponder()
    {
        var code = Convert.ToString(random.Next(512, 3584), 8);
        return random.Next(6) switch
        {
            0 => new("squawk ident", c => c with { IsIdenting = true }),
            1 => new($"squawk {Digits(code)} and ident", c => c with { Squawk = code, IsIdenting = true }),
            _ => new($"squawk {Digits(code)}", c => c with { Squawk = code }),
        };
    }

    private SpokenClearance Altimeter()
    {
        var (hundredths, hectopascals) = (random.Next(2940, 3050), random.Next(990, 1035));
        return random.Chance(0.5)
            ? new($"altimeter {Digits($"{hundredths}")}", c => c with { Altimeter = hundredths / 100m })
            : new($"Q N H {Digits($"{hectopascals}")}", c => c with { Altimeter = Math.Round(hectopascals * 0.02953m, 2) });
    }

    private SpokenClearance Configuration() => random.Next(5) switch
    {
        0 => new("gear down", c => c with { IsGearDown = true }),
        1 => new(Any("flaps one", "flaps down", "flaps ten"), c => c with { Flaps = 1 }),
        2 => new("gear down, flaps one", c => c with { IsGearDown = true, Flaps = 1 }),
        3 => new("landing lights on", c => c with { Lights = c.Lights | Lights.Landing }),
        _ => new(Any("cleared approach", "cleared I L S approach runway zero niner"), c => c with { IsApproaching = true }),
    };

    private string Any(params string[] choices) => random.Pick(choices);

    private string Digits(string digits) =>
        string.Join(' ', digits.Select(digit => digit == '9' ? Any("nine", "niner") : NumberWords.Small[digit - '0']));
}
