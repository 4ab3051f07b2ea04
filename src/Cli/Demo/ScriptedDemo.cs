using Readback.Decoding;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Synthesis;
using Readback.Training;

namespace Readback.Cli;

/// <summary>The demo without a microphone: a synthetic pilot speaks in a virtual room, through the live pipeline.</summary>
internal static class ScriptedDemo
{
    private const double RoomSpeed = 3;

    public static async Task RunAsync(Grammar grammar, string path, CancellationToken cancellation)
    {
        Messages.Note("Instead, a synthetic pilot speaks some commands, and two that must not be obeyed, in engine noise:");
        using var wav = new WavWriter(path);
        var conversation = new List<float>();
        var room = new VirtualRoom(SyntheticPilot.EngineNoise(), RoomSpeed)
        {
            Observer = (_, heard, played) => Record(conversation, heard, played),
        };
        string[] phrases = [.. DemoScript.Commands, .. DemoScript.NearMisses];
        var speeches = Array.ConvertAll(phrases, SyntheticPilot.Say);

        await using (var loop = VoiceLoop.Start(
            grammar, new VoiceLoopOptions { Input = room, Output = room, Logger = Messages.Logger, IncludeRejected = true }))
        {
            await using var pilot = new SyntheticPilot(room, loop);
            foreach (var (phrase, speech) in phrases.Zip(speeches))
            {
                Console.WriteLine($"pilot    {phrase}");
                if ((await pilot.CommandAsync(speech).WaitAsync(cancellation)).Result is not { } command)
                {
                    Console.WriteLine("heard    nothing");
                    continue;
                }

                Console.WriteLine(DemoScript.Transcript(command));
                if (DemoScript.Answer(command) is not { } answer)
                    continue;
                Console.WriteLine($"replied  {answer}");
                await loop.SayAsync(answer, new SpeechOptions(), urgent: false, cancellation);
            }

            await room.SpeakAsync(new float[Timing.SampleRate / 2]);
        }

        wav.Write([.. conversation]);
        wav.Commit();
        Messages.Note($"The conversation is saved in {path}");
    }

    private static void Record(List<float> conversation, ReadOnlySpan<float> heard, ReadOnlySpan<float> played)
    {
        for (var i = 0; i < heard.Length; i++)
            conversation.Add(heard[i] + played[i]);
    }
}
