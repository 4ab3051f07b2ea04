using Readback.Cockpit;

namespace Readback.Tests;

/// <summary>Call signs, corrections and doubt, on typed transmissions.</summary>
public class RadioTests
{
    private readonly BuiltInJet aircraft = new();
    private readonly TypedRadio radio;

    public RadioTests() => radio = new TypedRadio(aircraft);

    [Theory]
    [InlineData("turn left heading one two zero, correction one three zero", "Left heading 130.")]
    [InlineData("turn left heading one two zero, correction heading one three zero", "Left heading 130.")]
    [InlineData("turn left heading one two zero, correction right", "Right heading 120.")]
    [InlineData("turn ten degrees right, correction twenty degrees", "Right 20 degrees, heading 110.")]
    [InlineData("climb one zero thousand, correction seven thousand", "Climb 7 thousand.")]
    [InlineData("climb eight thousand five hundred, correction climb niner thousand", "Climb 9 thousand.")]
    [InlineData("climb flight level one two zero, correction eight thousand", "Climb 8 thousand.")]
    [InlineData("heading one two zero, descend four thousand, correction one three zero", "Heading 130, descend 4 thousand.")]
    [InlineData("climb eight thousand, correction speed two five zero", "Speed 250.")]
    [InlineData("contact tower one one eight decimal three, correction one one niner decimal five", "Tower 119.5.")]
    [InlineData("direct robin, correction otter", "Direct Otter.")]
    [InlineData("speedbird four five, correction readback one two three, gear down", "Gear down, Readback 123.")]
    [InlineData("heading one two zero, disregard, heading one five zero", "Disregarded. Heading 150.")]
    public void A_correction_replaces_what_it_fits_and_keeps_the_rest(string said, string reply) =>
        Assert.Equal(reply, radio.Say(said).Text);

    [Theory]
    [InlineData("heading one two zero, correction four thousand", "Say again.")]
    [InlineData("correction one three zero", "Say again.")]
    [InlineData("heading one two zero?, descend four thousand?", "Say again.")]
    [InlineData("heading one two zero, disregard", "Disregarded.")]
    [InlineData("expect flight level one two zero", null)]
    [InlineData("readback one two three", null)]
    [InlineData("speedbird one two three, descend four thousand", null)]
    [InlineData("readback one two four, descend four thousand", null)]
    [InlineData("readback one two three four, descend four thousand", null)]
    [InlineData("descend four thousand, november one two three alpha bravo", null)]
    [InlineData("readback one two three, correction one two four, descend four thousand", null)]
    public void Nothing_is_flown_that_is_in_doubt_taken_back_or_for_another(string said, string? reply)
    {
        Assert.Equal(reply, radio.Say(said).Text);
        Assert.Equal(new Controls(), aircraft.Controls);
    }

    [Fact]
    public void A_correction_in_the_next_transmission_undoes_the_first_before_it_is_flown()
    {
        radio.Say("turn right ten degrees, climb eight thousand");
        radio.Say("correction twenty degrees");
        Assert.Equal((110, 8000), (aircraft.Controls.Heading, aircraft.Controls.Altitude));
    }

    [Fact]
    public void A_correction_does_not_reach_past_speech_that_was_not_understood()
    {
        radio.Say("speed two two zero");
        radio.Mumble();
        Assert.Equal(("Say again.", 220), (radio.Say("correction one eight zero").Text, aircraft.Controls.Speed));
    }

    [Theory]
    [InlineData(0.1, "Say again.")]
    [InlineData(0.6, null)]
    public void Our_call_sign_in_doubt_that_runs_on_into_a_mumble_is_asked_for_again(double pause, string? reply)
    {
        radio.Say("readback one two three?");
        Assert.Equal(reply, radio.Mumble(pause).Text);
    }

    [Fact]
    public void A_correction_does_not_reach_past_a_call_that_may_have_been_ours()
    {
        radio.Say("speed two two zero");
        radio.Say("readback one two");
        Assert.Equal("Say again.", radio.Mumble(pause: 0.1).Text);
        Assert.Equal(("Say again.", 220), (radio.Say("correction one eight zero").Text, aircraft.Controls.Speed));
    }

    [Theory]
    [InlineData("affirm", 120)]
    [InlineData("heading one three zero", 130)]
    [InlineData("negative one three zero", 130)]
    public void One_doubtful_value_is_asked_about_and_the_answer_flies_the_whole(string answer, int heading)
    {
        Assert.Equal(
            new Response("Confirm heading 120?", "not sure of “zero”"),
            radio.Say("heading one two zero?, descend four thousand"));
        Assert.Equal(new Controls(), aircraft.Controls);
        radio.Say(answer);
        Assert.Equal(new Controls { Heading = heading, Altitude = 4000 }, aircraft.Controls);
    }

    [Theory]
    [InlineData("reduce speed two eight zero knots", "Unable, 280 is faster than we are.")]
    [InlineData("increase speed to one five zero", "Unable, 150 is slower than we are.")]
    public void A_speed_that_goes_against_its_verb_is_not_flown(string said, string reply) =>
        Assert.Equal((reply, 200), (radio.Say(said).Text, aircraft.Controls.Speed));

    [Fact]
    public void A_doubtful_answer_settles_nothing()
    {
        radio.Say("autopilot off");
        Assert.Equal(("Say again.", true), (radio.Say("confirm?").Text, aircraft.Controls.IsAutopilotOn));
        Assert.Equal("Autopilot off.", radio.Say("confirm").Text);
    }

    [Theory]
    [InlineData("readback one two", 0.1, "Say again.")]
    [InlineData("readback one two", 0.6, null)]
    [InlineData("readback one four", 0.1, null)]
    [InlineData("speedbird one two", 0.1, null)]
    public void The_start_of_our_call_sign_that_runs_on_into_a_mumble_is_asked_for_again(string sign, double pause, string? reply)
    {
        radio.Say(sign);
        Assert.Equal(reply, radio.Mumble(pause).Text);
        Assert.Null(radio.Say("gear down", pause: 0.3).Text);
        Assert.Equal(new Controls(), aircraft.Controls);
    }

    [Fact]
    public void A_call_sign_holds_across_a_pause_but_not_for_ever()
    {
        radio.Say("speedbird four five");
        Assert.Equal(new Response(null, "it was for Speedbird 45"), radio.Say("descend four thousand", pause: 1.5));
        Assert.Null(radio.Say("speed two five zero", pause: 0.7).Text);
        Assert.Equal("Gear down.", radio.Say("gear down").Text);

        radio.Say("heading one two zero");
        radio.Say("delta six", pause: 0.7);
        radio.Mumble();
        Assert.Equal("Confirm descend 3 thousand?", radio.Say("descend three thousand", pause: 0.7).Text);
        Assert.Equal(new Controls { IsGearDown = true }, aircraft.Controls);
    }

    [Theory]
    [InlineData("N739AB", "november seven three niner alpha bravo", "november niner alpha bravo", "cessna niner alpha bravo")]
    [InlineData("g-abcd", "golf alpha bravo charlie delta", "golf charlie delta", "piper charlie delta")]
    [InlineData("Air Baltic 45x", "air baltic four five xray", "air baltic forty five xray", "air baltic four five xray heavy")]
    public void A_call_sign_can_be_set_and_is_known_by_its_short_forms(string written, params string[] calls)
    {
        var own = new TypedRadio(aircraft, new Phrasebook(CallSign.Parse(written), []));
        Assert.All(calls, call => Assert.StartsWith("Gear down, ", own.Say($"{call}, gear down").Text));
        Assert.All(
            ["readback one two three", "november eight alpha bravo", "oscar charlie delta", "speedbird four five xray"],
            call => Assert.Null(own.Say($"{call}, gear up").Text));
    }

    [Theory]
    [InlineData("readback one two three", "Readback 123")]
    [InlineData(" DELTA  45 ", "Delta 45")]
    [InlineData("delta echo alpha bravo charlie", "DEABC")]
    [InlineData("", null)]
    [InlineData("speedbird", null)]
    [InlineData("123", null)]
    [InlineData("speedbird 45 please", null)]
    [InlineData("a | <b> 1", null)]
    [InlineData("zoë ٤٥", null)]
    public void A_call_sign_is_read_as_it_is_written_or_said(string text, string? shown) =>
        Assert.Equal(shown, CallSign.Parse(text)?.ToString());
}
