using Readback.Cockpit;

namespace Readback.Tests;

/// <summary>Spoken clearances, in Flite's synthetic voices, which the model was not trained on.</summary>
public class ClearanceTests
{
    private static readonly string[] Voices = ["rms", "awb", "kal16"];

    public ClearanceTests() => Needs.Program("flite");

    public static TheoryData<string, string> Table() =>
    [
        .. File.ReadLines(Path.Combine(Places.Repository, "tests", "Cases", "cockpit.tsv")).Skip(1)
            .Select(line => line.Split('\t')).Select(row => (row[0], row[1])),
    ];

    [Theory]
    [MemberData(nameof(Table))]
    [InlineData("descend three thousand readback one two three", "selectedAltitude=3000")]
    [InlineData("speedbird four five six descend four thousand", "selectedAltitude=5000")]
    [InlineData("finnair one two three turn left heading three six zero", "selectedHeading=90")]
    public void A_clearance_is_flown_as_it_was_meant(string said, string state) => Assert.All(Voices, voice =>
    {
        var (controls, replies) = Fly(said, voice);
        string[] fields =
        [
            $"selectedHeading={controls.Heading}", $"selectedAltitude={controls.Altitude}", $"flaps={controls.Flaps}",
            $"gear={(controls.IsGearDown ? "down" : "up")}",
        ];
        Assert.True(state.Split(' ').All(fields.Contains), string.Join(' ', replies.AsEnumerable()));
        Assert.DoesNotContain(replies, reply => reply.Text?.Contains('?') == true || reply.Text == "Say again.");
    });

    [Theory]
    [InlineData("turn left heading")]
    [InlineData("readback one two three make it a bit lower")]
    public void What_was_meant_for_us_and_not_understood_gets_say_again(string said) => Assert.All(Voices, voice =>
    {
        var (controls, replies) = Fly(said, voice);
        Assert.Equal(new Controls(), controls);
        Assert.Equal("Say again.", replies[^1].Text);
        Assert.NotNull(replies[^1].Reason);
    });

    [Theory]
    [InlineData("turn the music down a little")]
    [InlineData("can you pass me the map")]
    [InlineData("we climbed a mountain last summer")]
    [InlineData("i need to check my messages later")]
    public void Small_talk_gets_no_answer(string said) =>
        Assert.All(Voices, voice => Assert.All(Fly(said, voice).Replies, reply => Assert.Null(reply.Text)));

    private static (Controls Controls, Response[] Replies) Fly(string said, string voice) => CockpitAccuracy.Fly(
        new Evaluator(CockpitAccuracy.Grammar(), Phrasebook.Recognition).Listen(
            [.. said.Split(" … ").SelectMany(part => PeerVoices.Flite(part, voice).Concat(Silence(3)))]));
}
