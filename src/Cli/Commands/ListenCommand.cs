using System.CommandLine;
using Readback.Decoding;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Cli;

/// <summary><c>readback listen</c>.</summary>
internal sealed class ListenCommand
{
    /// <summary>How many times faster than real time replies are taken when no one hears them.</summary>
    private const int UnheardSpeed = 50;

    /// <summary>A recording is heard far faster than it is answered, and the loop refuses replies once too many wait.</summary>
    private const int MaxPendingReplies = 50;

    private readonly Option<string> input = Arguments.Path(
        "--input", "A recording to hear instead of the microphone, or - for standard input.");
    private readonly Option<string> output = Arguments.Path(
        "--output", "A WAV file to take the replies instead of the speaker, or - for standard output.");
    private readonly Option<string> device = Arguments.Microphone();
    private readonly Option<string> speaker = Arguments.Speaker();
    private readonly Option<string> voice = Arguments.Voice();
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
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await using var recorder = parsed.GetValue(output) is { } path ? new ReplyRecorder(path, stopping.Cancel) : null;
        var (ownVoice, lexicon) = (SayCommand.LoadVoice(parsed.GetValue(voice)), recognition.Lexicon(parsed));
        var options = new VoiceLoopOptions
        {
            Input = recording is null
                ? AudioDevices.Microphone(parsed.GetValue(device))
                : new RecordedInput(recording, inRealTime: false),
            Output = recorder is null
                ? ChooseSpeaker(parsed.GetValue(speaker), isOptional: file is not null)
                : new SilentOutput(UnheardSpeed),
            ReplyTap = recorder is null ? null : recorder.Add,
            AllowInterruption = recorder is null,
            Recognition = recognition.Options(parsed),
            Server = remote.Server(parsed),
            Synthesizer = ownVoice is null && lexicon is null ? null : new Synthesizer(ownVoice, lexicon, Messages.Logger),
            PredictReply = likely => likely.Text,
            IncludeRejected = true,
            Logger = Messages.Logger,
        };

        await using (var loop = VoiceLoop.Start(grammar, options))
        {
            Messages.Note(file is null ? "listening; press Ctrl+C to stop" : $"listening to {file}");
            await using var stop = stopping.Token.Register(() => _ = loop.DisposeAsync().AsTask());
            await ReadBackAsync(loop, parsed.GetValue(style), result => Results.Print(result, file, parsed.GetValue(json)));
        }

        if (file is not null && recording is not null && !stopping.IsCancellationRequested)
            AudioArguments.WarnIfTruncated(file, recording);
        if (recorder is not null)
            await recorder.CommitAsync();
        return ExitCode.Done;
    }

    /// <summary>No result waits for the reply before it.</summary>
    private static async Task ReadBackAsync(VoiceLoop loop, SpeakingStyle style, Action<VoiceCommand> print)
    {
        var replies = new Queue<Task>();
        await foreach (var result in loop.Commands)
        {
            if (result.IsAccepted)
                replies.Enqueue(loop.SayAsync(result.Text, style));
            print(result);
            if (replies.Count >= MaxPendingReplies)
                await replies.Dequeue();
        }

        await Task.WhenAll(replies);
    }

    private static IAudioOutput ChooseSpeaker(string? name, bool isOptional)
    {
        if (name is not null || !isOptional || WhyNoSpeaker() is not { } cause)
            return AudioDevices.Speaker(name);
        Messages.Warning($"{cause}, so the replies are not played; --output saves them");
        return new SilentOutput(UnheardSpeed);
    }

    private static string? WhyNoSpeaker()
    {
        try
        {
            return AudioDevices.List().Any(device => !device.IsInput) ? null : "no speaker was found";
        }
        catch (ReadbackException error)
        {
            return error.Message;
        }
    }
}
