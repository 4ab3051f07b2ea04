using System.Text.RegularExpressions;
using Readback.Cockpit;

namespace Readback.Tests;

public class CopilotTests
{
    private static readonly Grammar Phrases = CockpitAccuracy.Grammar();

    private readonly Aircraft aircraft = new();
    private readonly Copilot copilot;

    public CopilotTests() => copilot = new Copilot(aircraft, TimeProvider.System);

    [Theory]
    [InlineData("heading two seven zero", "Heading 270.")]
    [InlineData("turn left heading one four zero", "Left heading 140.")]
    [InlineData("turn right zero niner five", "Right heading 095.")]
    [InlineData("climb and maintain seven thousand", "Climb 7 thousand.")]
    [InlineData("climb to one zero thousand five hundred feet", "Climb 10 thousand 5 hundred.")]
    [InlineData("climb flight level one hundred", "Climb flight level 100.")]
    [InlineData("descend flight level three zero", "Descend flight level 30.")]
    [InlineData("speed one eighty", "Speed 180.")]
    [InlineData("gear down", "Gear down.")]
    [InlineData("flaps one", "Flaps 1.")]
    [InlineData("nav lights off", "Navigation lights off.")]
    [InlineData("contact tower one one niner decimal five", "Tower 119.5.")]
    [InlineData("frequency one two one point seven two five", "Frequency 121.725.")]
    [InlineData("squawk zero four five two", "Squawk 0452.")]
    [InlineData("say altitude", "Altitude 5 thousand feet.")]
    [InlineData("fuel remaining", "Fuel remaining 2 thousand 4 hundred pounds.")]
    public void An_order_is_read_back_and_a_question_answered(string phrase, string reply) => Assert.Equal(reply, Say(phrase));

    [Theory]
    [InlineData("heading four zero zero")]
    [InlineData("heading four hundred")]
    [InlineData("climb fifty thousand")]
    [InlineData("speed one zero zero")]
    [InlineData("speed four zero zero")]
    [InlineData("flaps full")]
    [InlineData("flaps five")]
    [InlineData("frequency one four zero point one")]
    [InlineData("squawk one two three niner")]
    public void What_cannot_be_done_gets_unable_and_moves_nothing(string phrase)
    {
        Assert.StartsWith("Unable, ", Say(phrase));
        Assert.Equal(new Controls(), aircraft.Controls);
    }

    [Fact]
    public void The_gear_stays_up_at_300_knots()
    {
        Say("speed three zero zero");
        aircraft.Fly(120);
        Assert.Equal("Unable, too fast for the gear, the limit is 200 knots.", Say("gear down"));
    }

    [Fact]
    public void A_drastic_or_doubtful_order_waits_for_confirm()
    {
        Assert.Equal(
            ["Confirm autopilot off?", "Cancelled.", "Nothing to confirm."],
            [Say("autopilot off"), Say("negative"), Say("confirm")]);
        Assert.Equal("Confirm gear down?", Say("gear down", confidence: 0.4f));
        Assert.Equal(new Controls(), aircraft.Controls);
        Assert.Equal(["Confirm gear down?", "Gear down."], [Say("say again"), Say("affirm")]);
        Assert.True(aircraft.Controls.IsGearDown);
    }

    [Fact]
    public void Cancel_takes_back_the_last_order()
    {
        Say("heading one eight zero");
        Assert.Equal(("Cancelled heading 180.", 90), (Say("cancel"), aircraft.Controls.Heading));
    }

    [Fact]
    public void A_checklist_does_not_pass_an_item_that_the_panel_contradicts() => Assert.Equal(
        [
            "Approach checklist. Altimeter?",
            "Landing lights?",
            "Negative, the landing lights are off. Landing lights?",
            "Landing lights on. Landing lights?",
            "Flaps?",
            "Flaps 1. Flaps?",
            "Checklist complete.",
        ],
        ((string[])["approach checklist", "checked", "checked", "landing lights on", "checked", "flaps one", "check"]).Select(
            phrase => Say(phrase)));

    [Fact]
    public void A_turn_goes_the_way_that_was_asked_at_the_rate_that_its_bank_gives()
    {
        Say("turn left heading one four zero");
        aircraft.Fly(10);
        var before = aircraft.Flight.Heading;
        aircraft.Fly(10);

        // The pilot's rule: 1,091 times the tangent of the bank, over the speed in knots.
        Assert.Equal(-1091 * Math.Tan(double.DegreesToRadians(25)) / 200, (aircraft.Flight.Heading - before) / 10, 0.05);
        aircraft.Fly(180);
        Assert.Equal(140, aircraft.Flight.Heading, 0.5);
        Assert.Equal(5000, aircraft.Flight.Altitude, 1.0);
    }

    [Fact]
    public void The_approach_lands_from_anywhere_without_a_warning() => ForSeeds(25, random =>
    {
        aircraft.Flight = new FlightState
        {
            East = random.Between(-15, 8),
            North = random.Between(-5, 5),
            Heading = random.Between(0, 360),
            Altitude = random.Between(2000, 7000),
            Speed = 140,
        };
        aircraft.Controls = new Controls { IsApproaching = true, IsGearDown = true, Flaps = 2, Speed = 140 };
        Assert.Empty(WarningsWhileFlying(seconds: 1800));
        Assert.Equal((Phase.Landed, 0), (aircraft.Flight.Phase, aircraft.Flight.Speed));
    });

    [Theory]
    [InlineData("throttle idle", "Stall! Stall!")]
    [InlineData("full power", "Overspeed!")]
    [InlineData("cleared approach", "Too low! Gear!")]
    public void Danger_is_warned_of(string phrase, string warning)
    {
        Say(phrase);
        Say("confirm");
        Assert.Equal(warning, WarningsWhileFlying(seconds: 900)[0]);
    }

    [Fact]
    public void A_hill_ahead_is_warned_of_in_time_to_climb_over_it()
    {
        aircraft.Flight = new FlightState { East = 5, North = 9, Altitude = 3800 };
        aircraft.Controls = new Controls { Altitude = 3800 };
        while (Warnings.For(aircraft.Flight, aircraft.Controls, knowsTerrain: true) != "Terrain! Pull up!")
            aircraft.Fly(aircraft.Flight.Phase == Phase.Flying ? 1 : throw new InvalidOperationException("It crashed unwarned."));
        Say("climb and maintain six thousand");
        aircraft.Fly(200);
        Assert.Equal(Phase.Flying, aircraft.Flight.Phase);
    }

    [Fact]
    public void Every_phrase_that_the_page_offers_and_every_intent_has_an_answer()
    {
        var offered = Regex.Matches(Resources.ReadText("index.html"), "<button>(.*?)</button>")
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.InRange(offered.Count, 20, 40);
        Assert.All(offered, phrase => Assert.NotEmpty(Say(phrase)));
        ForSeeds(1000, random =>
        {
            var (words, state) = (new List<string>(), Phrases.Words.States[0]);
            while (!state.IsFinal || (state.Arcs.Length > 0 && random.Chance(0.5)))
            {
                var arc = random.Pick(state.Arcs);
                (words, state) = ([.. words, arc.Word], Phrases.Words.States[arc.To]);
            }

            Assert.NotEmpty(Say(string.Join(' ', words)));
        });
    }

    private List<string> WarningsWhileFlying(int seconds) => [.. Enumerable.Range(0, seconds).Select(_ =>
    {
        aircraft.Fly(1);
        return Warnings.For(aircraft.Flight, aircraft.Controls, knowsTerrain: true);
    }).OfType<string>().Distinct()];

    private string Say(string phrase, float confidence = 1)
    {
        var (intent, slots) = Phrases.Interpret(phrase.Split(' '));
        return copilot.Answer(new Order(intent, slots, phrase, confidence));
    }
}
