// A home controller. Say "turn on the desk LED", "set the thermostat to twenty one point five" or "play some music".
// It listens to the microphone, or to a recording: dotnet run -- recording.wav
using Readback.Decoding;
using Readback.Realtime;

// As their owner typed them. A real program would fetch them from its hub.
string[] devices = ["Kitchen lights", "2nd floor fan", "Desk LED", "Room 101 heater"];

var house = new GrammarBuilder()
    .AddList("device", devices)
    .AddIntent("switch", "turn (on | off) {power} the <device> {device} [and the <device> {device}]")
    .AddIntent("heat", "set the thermostat to <decimal> {degrees} [degrees]")
    .AddIntent("unlock", "unlock the front door")
    .AddIntent("play", "play some music")
    .Build();
var music = Grammar.Parse("public <volume> = set the volume to <percent> {level}; public <stop> = stop the music;");
var yesOrNo = Grammar.Parse("public <yes> = yes [i am]; public <no> = no;");

var options = args is [var recording]
    ? new VoiceLoopOptions { Input = new RecordedInput(recording), Output = new SilentOutput(speed: 20) }
    : new VoiceLoopOptions();
await using var loop = VoiceLoop.Start(house, options);
loop.Grammars.Add("music", music, isEnabled: false);

await foreach (var command in loop.Commands)
{
    var reply = command.GrammarName == "music" ? ControlMusic(command) : await ControlHouseAsync(command);
    Console.WriteLine(reply);
    await loop.SayAsync(reply);
}

async Task<string> ControlHouseAsync(VoiceCommand command)
{
    switch (command.Intent)
    {
        case "switch":
            return $"{string.Join(" and ", command.Values["device"])}: {command.Get<Power>("power")}.";
        case "heat":
            return command.Get<double>("degrees") is >= 5 and <= 30 and var degrees
                ? $"Heating to {degrees} degrees."
                : "The thermostat goes from 5 to 30 degrees.";
        case "unlock":
            // What cannot be undone is confirmed.
            var answer = await loop.AskAsync("Are you sure?", yesOrNo, TimeSpan.FromSeconds(4));
            return answer?.Intent == "yes" ? "The door is unlocked." : "The door stays locked.";
        default:
            loop.Grammars.Enable("music");
            return "Playing.";
    }
}

string ControlMusic(VoiceCommand command)
{
    if (command.Intent == "volume")
        return $"Volume {command.Get<int>("level")}%.";
    loop.Grammars.Disable("music");
    return "Stopped.";
}

internal enum Power
{
    Off,
    On,
}
