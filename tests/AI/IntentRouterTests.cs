using Microsoft.Extensions.AI;
using Readback.AI;

namespace Readback.Tests;

public class IntentRouterTests
{
    private static readonly Grammar Home = Grammar.Parse("""
        public <set_heat> = heat the (living room | cellar | attic) {room} to <decimal> {degrees} [for <duration> {how_long}];
        public <alarm> = wake me at <time> {at} on <date> {day} loudly {loud=yes};
        public <dial> = dial <number> {numbers} (and <number> {numbers})*;
        public <unlock> = unlock the (front | back) {door} door;
        public <book> = book <date> {day};
        public <sing> = sing a song;
        """);

    private static readonly IntentRouter Router = new(
        AIFunctionFactory.Create(
            (Room room, double degrees, TimeSpan? howLong = null) => $"{room} {degrees + 1} {howLong}", "SetHeat"),
        AIFunctionFactory.Create(
            (TimeOnly at, DateOnly day, bool loud) => $"{at.Hour} {at.Minute} {day.Month} {day.Day} {loud}", "alarm"),
        AIFunctionFactory.Create((DateTime day) => day.Month, "book"),
        AIFunctionFactory.Create((int[] numbers) => numbers.Sum(), "dial"));

    private enum Room { LivingRoom, Cellar }

    [Theory]
    [InlineData("heat the living room to twenty one point five", "LivingRoom 22.5 ")]
    [InlineData("heat the cellar to ten for an hour and a half", "Cellar 11 01:30:00")]
    [InlineData("wake me at seven thirty p m on the third of may loudly", "19 30 5 3 True")]
    [InlineData("dial five and twenty", "25")]
    [InlineData("book the third of may", "5")]
    [InlineData("sing a song", null)]
    public async Task An_intent_calls_its_function_with_typed_slots(string said, string? result) =>
        Assert.Equal(result, (await Router.InvokeAsync(Home.Match(said)))?.Result.ToString());

    [Fact]
    public async Task What_a_script_nests_arrives_as_an_object()
    {
        var grammar = Grammar.Parse("""
            <grammar root="move"><rule id="move">
              move there<tag>out.to = { x: 3, y: 4 }; out.speed = 2; out.unset = ""</tag>
            </rule></grammar>
            """);
        var router = new IntentRouter(AIFunctionFactory.Create((Point to, int speed) => to.X * to.Y * speed, "move"));
        Assert.Equal("24", (await router.InvokeAsync(grammar.Match("move there"))).Result.ToString());
    }

    [Fact]
    public async Task No_call_is_made_that_would_differ_from_what_was_said()
    {
        var (calls, unlock) = (0, Home.Match("unlock the back door"));
        AIFunction[] misfits =
        [
            AIFunctionFactory.Create((string which = "front") => calls++, "unlock"),
            AIFunctionFactory.Create((string door, int code) => calls++, "unlock"),
            new ApprovalRequiredAIFunction(AIFunctionFactory.Create((string door) => calls++, "unlock")),
        ];
        foreach (var function in misfits)
            await Assert.ThrowsAsync<InvalidOperationException>(() => new IntentRouter(function).InvokeAsync(unlock).AsTask());
        Assert.Throws<FormatException>(() => Router.ToCall(Home.Match("heat the attic to ten")));
        Assert.Null(Router.ToCall(new VoiceCommand(Home.Match("dial five")) { IsAccepted = false }));
        Assert.Throws<ArgumentException>(() => new IntentRouter(misfits));
        Assert.Equal(0, calls);
    }

    private sealed record Point(int X, int Y);
}
