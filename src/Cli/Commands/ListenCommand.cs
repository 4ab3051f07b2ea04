using System.CommandLine;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Cli;

/// <summary><c>readback listen</c>.</summary>
internal sealed class ListenCommand
{
    /// <summary>How many times faster than real time replies are taken when no one hears them.</summary>
    private const int UnheardSpeed = 50;

    private static readonly float[] GapBetweenReplies = new float[Timing.Samples(0.3)];

    private readonly Option<string> input = Arguments.Path(
        "--input", "A recording to hear instead of the microphone, or - for standard input.");
    private readonly Option<string> output = Arguments.Path("--output", "A WAV file to take the replies instead of the speaker.");
    private readonly Option<string> device = Arguments.Microphone();
    private readonly Option<string> speaker = new("--speaker") { Description = "Part of the speaker's name.", HelpName = "name" };
    private readonly Option<string> voice = Arguments.Path("--voice", "A voice to use instead of the built-in one.");
    private readonly Option<SpeakingStyle> style = Arguments.Style(withAuto: true);
    private readonly Option<bool> json = Arguments.Json();
    private readonly Command command;
    private readonly RecognitionArguments recognition;
    private readonly ServerArguments remote;
    private readonly AudioArguments recordings;

    private ListenCommand()
    {
        command = new Command("listen", "Listen for commands, and read each one back aloud.")
        {
            input, output, device, speaker, voice, style, json,
        };
        recognition = new RecognitionArguments(command, needsGrammar: false);
        (remote, recordings) = (new ServerArguments(command, recognition), new AudioArguments(command));
        command.SetAction(RunAsync);
    }

    public static Command Create() => new ListenCommand().command;

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var grammar = recognition.Grammar(parsed);
        var file = parsed.GetValue(input);
        var recording = file is null ? null : recordings.Open(parsed, file);
        using var wav = parsed.GetValue(output) is { } path ? new WavWriter(path) : null;
        var hasOwnVoice = parsed.GetValue(voice) is not null || recognition.Lexicon(parsed) is not null;
        var options = new VoiceLoopOptions
        {
            Input = recording is null
                ? AudioDevices.Microphone(parsed.GetValue(device))
                : new RecordedInput(recording, inRealTime: false),
            Output = wav is null
                ? ChooseSpeaker(parsed.GetValue(speaker), isOptional: file is not null)
                : new SilentOutput(UnheardSpeed),
            ReplyTap = wav is null ? null : sound => wav.Write(sound.IsEmpty ? GapBetweenReplies : sound),
            AllowInterruption = wav is null,
            Recognition = recognition.Options(parsed),
            Server = remote.Server(parsed),
            Synthesizer = hasOwnVoice
                ? new Synthesizer(SayCommand.LoadVoice(parsed.GetValue(voice)), recognition.Lexicon(parsed), Messages.Logger)
                : null,
            IncludeRejected = true,
            Logger = Messages.Logger,
        };

        await using (var loop = VoiceLoop.Start(grammar, options))
        {
            Messages.Note(file is null ? "listening; press Ctrl+C to stop" : $"listening to {file}");
            await using var stop = cancellation.Register(() => _ = loop.DisposeAsync().AsTask());
            await ReadBackAsync(loop, parsed.GetValue(style), result => Results.Print(result, file, parsed.GetValue(json)));
        }

        if (file is not null && recording is not null && !cancellation.IsCancellationRequested)
            AudioArguments.WarnIfTruncated(file, recording);
        wav?.Commit();
        return ExitCode.Done;
    }

    /// <summary>No result waits for the reply before it. Replies are said in order, so the last is the one to wait for.</summary>
    private static async Task ReadBackAsync(VoiceLoop loop, SpeakingStyle style, Action<VoiceCommand> print)
    {
        Task lastReply = Task.CompletedTask;
        await foreach (var result in loop.Commands)
        {
            if (result.IsAccepted)
                lastReply = loop.SayAsync(result.Text, style);
            print(result);
        }

        await lastReply;
    }

    private static IAudioOutput ChooseSpeaker(string? name, bool isOptional)
    {
        if (name is not null || !isOptional || AudioDevices.List().Any(device => !device.IsInput))
            return AudioDevices.Speaker(name);
        Messages.Warning("no speaker was found, so the replies are not played; --output saves them");
        return new SilentOutput(UnheardSpeed);
    }
}
