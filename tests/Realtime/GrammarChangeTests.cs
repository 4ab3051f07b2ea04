using Readback.Server;

namespace Readback.Tests;

/// <summary>A grammar that is set while a command is being spoken, through the loop's own thread and through a server.</summary>
[Collection(nameof(InRealTime))]
public class GrammarChangeTests
{
    private const string Jsgf = "public <heading> = [turn (left | right)] heading <digit> <digit> <digit>;";
    private const string Command = "turn left heading two seven zero";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_start_of_a_command_is_never_cut_off(bool isRemote)
    {
        await using var server = await RecognitionServer.StartAsync(new() { Port = 0 });
        using var scratch = new Scratch();
        var recording = new RecordedInput(scratch.Wav("a.wav", Spoken(Command)));
        for (var changeFrame = 50; changeFrame < 130; changeFrame += 4)
        {
            var (started, frames) = (new TaskCompletionSource<VoiceLoop>(), 0);
            await using var loop = VoiceLoop.Start(Grammar.Parse(Jsgf), new VoiceLoopOptions
            {
                Input = recording,
                Output = new SilentOutput(speed: 1),
                Server = isRemote ? new RemoteServer(server.Address) : null,
                InputFilter = _ =>
                {
                    if (frames++ == changeFrame)
                        started.Task.Result.Grammar = Grammar.Parse($"{Jsgf} public <gear> = gear down;");
                },
            });
            started.SetResult(loop);
            var heard = await loop.Commands.Select(command => command.Text).ToListAsync();
            Assert.Equal((changeFrame, Command), (changeFrame, string.Join(" | ", heard)));
        }
    }
}
